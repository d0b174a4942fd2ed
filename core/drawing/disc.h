#pragma once

#include "base/run.h"
#include "region/sheet.h"

#include <facilitycover/cover.h>

namespace facilitycover {

/// A drawn disc holds the true one, and lies within one that is larger by this ratio.
double discExcess(int corners);

/// A multipolygon around each site. Each has at least `corners` vertices, and more where the CRS bends it.
/// They are in the region's CRS if `toTarget` is null. Drawing them takes the run's current stage.
std::vector<Wkb> drawDiscs(const RegionData& region, const Transformation* toTarget,
                           const std::vector<Site>& sites, double radius, int corners, Run& run);

/// Throws Error when there are no sites.
void requireSites(const Cover& cover);

} // namespace facilitycover
