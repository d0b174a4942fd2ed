#pragma once

#include "choice/costs.h"
#include "problem/problem.h"

namespace facilitycover {

struct CandidateChoice {
    Layout layout;
    double bound = 0; ///< no choice has a smaller radius; in the caller's units
    double work = 0;
};

/// Chooses `count` distinct candidates, for a problem that allows nothing else. Small problems are solved
/// exactly, and then the bound is within optimalityTolerance of the true radius. The result is no worse than
/// the given layouts, and the search stops early at a radius of `goal`, as a chord. `existing` are the
/// problem's existing sites in the layer's coordinates. See docs/bounds.md.
CandidateChoice chooseCandidates(const Problem& problem, const std::vector<Point>& existing, int count,
                                 double work, const std::vector<Layout>& given, double goal, Random random,
                                 Run& run);

} // namespace facilitycover
