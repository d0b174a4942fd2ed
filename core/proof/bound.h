#pragma once

#include "base/run.h"
#include "problem/problem.h"

namespace facilitycover {

// docs/bounds.md gives the arguments. Lengths are in the caller's units, and true for the region as drawn.

/// Exhaustion often closes the gap at once up to this count.
constexpr int fewSites = 20;
/// Exhaustion can still gain on an archipelago up to this count.
constexpr int mostSitesForExhaustion = 300;

struct ProofTask {
    int count = 0;    ///< new sites, at least 1
    Vec3 remotePoint; ///< a point of the region that is hard to serve
    double work = 0;  ///< for each of up to two threads, in units of about a microsecond
    Positions sites =
        {}; ///< a good layout, the existing sites first, if one is known; it only guides the work
};

/// A radius that no allowed layout can beat. `reached` is that of a known one, and only guides the work.
double lowerBound(const Problem& problem, const ProofTask& task, double reached, Run& run);

/// Whether it is proved that no allowed layout has a radius of `length` or less.
bool provesOutOfReach(const Problem& problem, const ProofTask& task, double length, Run& run);

} // namespace facilitycover
