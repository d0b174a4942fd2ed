#pragma once

#include "base/run.h"
#include "region/region_data.h"

namespace facilitycover {

struct GroundRadius {
    double metres = -1;
    Point worst;
    int site = 0; ///< the nearest to `worst`
};

/// The radius of a cover in WGS 84 geodesics, with the region's edges straight in its own CRS. The sphere
/// only says where to look: the outline is searched by branch and bound, and the corners of three zones are
/// solved again on the ellipsoid. `positions` and `sphereRadius` are the sites and their radius in the frame.
GroundRadius groundRadius(const RegionData& region, const std::vector<Site>& sites,
                          const Positions& positions, double sphereRadius, const Run& run);

} // namespace facilitycover
