#pragma once

#include "base/run.h"
#include "region/region_data.h"

#include <facilitycover/cover.h>

namespace facilitycover {

/// Measures the cover that some sites make, from their coordinates alone and at full detail: fills in the
/// radius, the worst-served point, each site's reach, and whether a remote part sets the radius.
Cover measureCover(const RegionData& region, std::vector<Site> sites, Run& run);

/// Roughly, for a ring that is small beside the Earth, in the frame. A hole's is negative.
double enclosedArea(const Shape& shape, const Chain& ring);

} // namespace facilitycover
