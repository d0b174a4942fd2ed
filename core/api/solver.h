#pragma once

#include "base/run.h"
#include "problem/problem.h"

#include <map>

namespace facilitycover {

/// One search for a layout.
struct Attempt {
    int count = 0;             ///< new sites
    double share = 1;          ///< of the work that the effort grants for this count
    std::vector<Layout> given; ///< layouts with this count to start from
    double goal = 0;           ///< a radius, as a chord, at which the search may stop
};

struct Measured {
    Layout layout;
    Cover cover;
};

/// What the public functions share: a checked request, the choice of method, and the way from a layout in the
/// frame to a measured cover.
class Solver {
public:
    Solver(const Region& region, const Rules& rules, const Options& options);

    const Problem& problem() const { return problem_; }
    Run& run() { return run_; }

    /// Throws Error unless this many new sites can be placed.
    void requireCount(int count) const;
    /// The most new sites that can be placed.
    int mostSites() const;

    /// Never worse than the given layouts.
    Layout search(const Attempt& attempt);
    /// Whether new sites may stand anywhere, and the search is so short that luck can outweigh that freedom.
    bool shouldStartInside() const;
    /// As the first search of a Solver for sites inside the region, it finds that Solver's layout.
    Layout searchInside(int count);
    /// How much of its work the last search used, from 0 to 1: less than all when it met its goal.
    double lastShareUsed() const { return lastShareUsed_; }
    /// A copy with another number of new sites.
    Layout resize(const Layout& layout, int count);
    /// Tunes a layout to true distances, and puts its spare sites to use.
    Measured refine(Layout layout);
    /// Only puts the spare sites to use, and only if the true radius does not rise.
    Measured settle(const Layout& layout);
    /// Measures a layout as it is.
    Cover measure(const Layout& layout);
    /// Fills in the cover's bound, with this share of the work that the effort grants for one.
    void prove(Cover& cover, double share = 1);
    /// Fills in whether one new site fewer is proved not to reach `length`, with a like share of work.
    void proveFewest(Cover& cover, double length, double share);

private:
    Measured measured(const Layout& layout) { return {layout, measure(layout)}; }
    bool keepsToThePaper() const;
    double existingRadius();
    double knownBound(int count) const;
    bool lowersExistingRadius(const Layout& layout);

    Run run_;
    Problem problem_;
    std::vector<Point> existing_;
    Random random_;
    double existingRadius_ = 0;
    double lastShareUsed_ = 1;
    std::map<int, double> knownBounds_; ///< what searches among candidates have proved, by count
};

} // namespace facilitycover
