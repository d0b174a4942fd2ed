#pragma once

#include "problem/problem.h"

namespace facilitycover {

struct ChebyshevStep {
    double longestMove = 0;
    double cap = 0; ///< at least the radius after the step, if the zones had all their corners
};

/// Moves each new site to the allowed position that is best for its zone's corners: the Chebyshev centre,
/// where that is allowed. A site with an empty zone stays. The sites must be allowed already, and then the
/// radius cannot rise. `poll`, if given, is called every few sites.
ChebyshevStep moveToCentres(const Problem& problem, const Zones& zones, Positions& sites,
                            const std::function<void()>& poll = {});

} // namespace facilitycover
