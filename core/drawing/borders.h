#pragma once

#include "base/run.h"
#include "geometry/frame.h"
#include "geometry/point_tree.h"

#include <array>
#include <vector>

namespace facilitycover {

/// The edges of the Voronoi diagram in a frame, joined at shared junctions.
struct Borders {
    /// A stretch of the bisector of two sites.
    struct Edge {
        std::array<int, 2> sites{};
        std::array<int, 2> junctions{};
        std::array<double, 2> ends{}; ///< lengths along the bisector from `middle`
        Vec3 middle;                  ///< the bisector's nearest point to the sites
        Vec3 along;

        Vec3 at(const Frame& frame, double length) const;
    };

    struct Junction {
        Vec3 at;
        std::array<int, 3> sites{}; ///< three of those that meet here; the last is -1 at a loose end
    };

    std::vector<Edge> edges;
    std::vector<Junction> junctions;
};

/// The borders as far as `cap` from their sites, which must be at least `resolution` apart. It takes the
/// run's current stage.
Borders findBorders(const Frame& frame, const Positions& sites, const PointTree& tree, double resolution,
                    double cap, Run& run);

} // namespace facilitycover
