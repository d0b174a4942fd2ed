#pragma once

#include "base/run.h"
#include "problem/problem.h"

namespace facilitycover {

/// The search sees only the radius, so it leaves anywhere the sites that do not set it. This takes away those
/// that are not needed, puts them where they gain most, and spreads all that have room. The radius does not
/// rise, unless by the share `mostCost` to part sites that are nearer to each other than a tenth of it.
Layout settleSpareSites(const Problem& problem, const Layout& layout, double mostCost, Run& run);

} // namespace facilitycover
