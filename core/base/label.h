#pragma once

#include "base/numbers.h"

namespace facilitycover {

/// The cost from the nearest of some sites, and which one that is.
struct Label {
    double cost = infinity;
    int site = -1;

    /// Costs that differ only by the order in which they were summed are a tie, which the lower site wins.
    bool beats(const Label& other) const {
        return site >= other.site ? cost < other.cost * (1 - (site == other.site ? 0 : tie))
                                  : cost <= other.cost * (1 + tie) && cost < infinity;
    }
    Label plus(double more) const { return {cost + more, site}; }

    static constexpr double tie = 1e-12;
};

} // namespace facilitycover
