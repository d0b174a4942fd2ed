#pragma once

#include "search/survey.h"

namespace facilitycover {

/// A fresh layout with `count` new sites, as a whole patch. Most are hexagonal lattices trimmed to the count;
/// some put each site at the worst-served point in turn, which suits scattered islands and existing sites.
/// `radius` is what a good cover reaches, or 0 when that is not known yet.
Patch freshStart(Surveyor& surveyor, int count, double radius, Random& random);

} // namespace facilitycover
