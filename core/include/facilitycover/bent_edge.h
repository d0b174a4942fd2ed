#pragma once

#include <facilitycover/types.h>

#include <vector>

namespace facilitycover {

/// An edge of a polygon that was straight in another CRS. All is in the units of the one that it is in now.
struct BentEdge {
    Point from;
    Point to;
    Point middle;          ///< where that is now
    double bend = 0;       ///< how far the middle is from the straight line
    double bendAround = 0; ///< the greatest of its own and its two neighbours'
};

struct BentPolygons {
    std::vector<BentEdge> edges; ///< those that bend enough to matter
    std::vector<Point> corners;  ///< all the vertices that they had, and none that moving added
};

/// An edge that was drawn along another, and then saved in another CRS, bends away from it. The gap that
/// opens is a sliver, and holds no site.
struct Bends {
    BentPolygons allowed;
    BentPolygons excluded;
    double rounding = 0; ///< how far off a line a vertex may be that was drawn on it
};

} // namespace facilitycover
