#pragma once

#include "region/region_data.h"

#include <functional>

namespace facilitycover {

/// A region's outline, told apart into what bounds it on the ground and what only the map has cut: at the
/// antimeridian, a pole, a projection's tear, or a sliver between polygons that were meant to meet.
struct Seams {
    /// Where the ground of one ring goes on elsewhere on the map.
    struct Join {
        int ring = 0; ///< in the order of geos::orientedRings
        Point beyond;
    };

    std::vector<Line> edges; ///< in the region's coordinates, in steps that are short on the ground
    std::vector<int> ringsOfEdges;
    std::vector<Join> joins;
};

/// Found on the first call, and kept with the region.
const Seams& seamsOf(const RegionData& region, const std::function<bool()>& cancelled);

} // namespace facilitycover
