#pragma once

/// \file
/// A quadtree over a region's map, whose cells know the site of the road nearest to their middle. They are
/// small only along the borders between sites, and smallest where a border comes near a road.

#include "base/run.h"
#include "region/region_data.h"

#include <facilitycover/roads.h>

#include <array>
#include <memory>

namespace facilitycover {

struct RoadCell {
    /// Quarter k is to the east if `k & 1`, and to the north if `k & 2`. Null for a leaf.
    std::unique_ptr<std::array<RoadCell, 4>> quarters;
    int site = -1; ///< -1 on the rim of the tree, which is well outside the region
    /// By how much the nearest road of another site is farther. It falls to 0 at a border.
    float lead = 0;
};

struct RoadCells {
    Box box;
    RoadCell root;
};

inline Box quarterOf(const Box& box, int k) {
    const Point middle = box.middle();
    return {{k & 1 ? middle.x : box.low.x, k & 2 ? middle.y : box.low.y},
            {k & 1 ? box.high.x : middle.x, k & 2 ? box.high.y : middle.y}};
}

/// `lines` has those of each site, and at least one in all.
RoadCells findRoadCells(const RegionData& region, const std::vector<std::vector<const Polyline*>>& lines,
                        Run& run);

} // namespace facilitycover
