#pragma once

#include "search/survey.h"

namespace facilitycover {

/// A fresh layout with `count` new sites, as a whole patch. Most are hexagonal lattices trimmed to the count;
/// some put each site at the worst-served point in turn, which suits scattered islands and existing sites.
/// `radius` is what a good cover reaches, or 0 when that is not known yet.
Patch freshStart(Surveyor& surveyor, int count, double radius, Random& random);

/// A site amid each ring of the outline, and then as many more or fewer as it takes. A lattice would straddle
/// islands that need a site each. Empty unless the rings are about as many as the sites.
std::optional<Layout> islandStart(const Problem& problem, int count, Random random, Run& run);

} // namespace facilitycover
