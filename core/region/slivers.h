#pragma once

#include "region/region_data.h"

namespace facilitycover {

/// Where two edges were meant to be one, rounding leaves a sliver between them. This is the width of the
/// widest, in the region's own units, beside a polygon of some extent. `least` is Rules::sliverWidth.
double sliverWidthIn(const RegionData& region, double extent, double least = 0);

} // namespace facilitycover
