#pragma once

#include "geometry/point_tree.h"
#include "region/region_data.h"

#include <facilitycover/cover.h>

namespace facilitycover {

/// The sites of a cover that have zones, in the region's frame. Of coincident sites that is the first.
struct ZoneSites {
    ZoneSites(const RegionData& region, const Cover& cover);

    /// The sites in groups of neighbours, each a task for one thread.
    std::vector<std::vector<int>> batches() const;

    /// Sites nearer than this count as one, because their borders with a third would meet at no certain
    /// point.
    double resolution = 0;
    Positions positions;
    std::vector<int> sources; ///< the index of each in the cover
    PointTree tree;
    double stretch = 1; ///< of the frame, within the cover's radius of the region
    /// Whether the frame's bisectors are farther from the ground's than a drawing may stray.
    bool needCorrection = false;
};

} // namespace facilitycover
