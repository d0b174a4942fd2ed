#pragma once

#include "region/sheet.h"

#include <facilitycover/cover.h>

#include <functional>

namespace facilitycover {

/// A drawn disc holds the true one, and lies within one that is larger by this ratio.
double discExcess(int corners);

/// A multipolygon around each site. Each has at least `corners` vertices, and more where the CRS bends it.
/// `use` gets them in order, in the region's CRS if `toTarget` is null.
void drawDiscs(const RegionData& region, const Transformation* toTarget, const std::vector<Site>& sites,
               double radius, int corners, const std::function<bool()>& cancelled,
               const std::function<void(geos::Geometry)>& use);

/// Throws Error when there are no sites.
void requireSites(const Cover& cover);

} // namespace facilitycover
