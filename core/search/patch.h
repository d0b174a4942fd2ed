#pragma once

#include "problem/problem.h"

namespace facilitycover {

/// Sites in the order that a local method needs: those that may move, then those whose zones the moves may
/// change, then those that only bound the others' zones. It is a whole layout, or a window on one.
struct Patch {
    Positions sites;
    int freeCount = 0;
    int watchedCount = 0; ///< includes the free sites
    double cap = 0;       ///< at least the reach of every watched zone

    static Patch whole(const Problem& problem, const Positions& layoutSites, double cap) {
        Patch patch{layoutSites, sizeOf(layoutSites) - problem.firstNew(), sizeOf(layoutSites), cap};
        std::rotate(patch.sites.begin(), patch.sites.begin() + problem.firstNew(), patch.sites.end());
        return patch;
    }

    /// The sites of a whole patch in the order of a Layout.
    Positions layoutSites() const {
        Positions ordered = sites;
        std::rotate(ordered.begin(), ordered.begin() + freeCount, ordered.end());
        return ordered;
    }
};

} // namespace facilitycover
