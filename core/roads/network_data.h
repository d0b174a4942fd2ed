#pragma once

#include "geometry/segment_tree.h"
#include "roads/graph.h"

namespace facilitycover {

/// The point of some roads that is nearest to a position.
struct RoadFoot {
    RoadPlace place;
    double gap = infinity; ///< in the frame
};

/// What a Network holds.
struct NetworkData {
    std::optional<Crs> crs; ///< as it was given
    Projection projection;
    RoadOptions options;
    NetworkFacts facts;
    Graph graph;
    SegmentTree tree;

    const Frame& frame() const { return projection.frame(); }
    double legCost(double length) const;
    /// A place that is no farther than this from a vertex is at it.
    double vertexReach(double segmentLength) const;

    /// Among the links that pass the test, and within `limit` in the frame. A foot that is all but at a
    /// vertex is at it.
    RoadFoot nearest(const Vec3& at, double limit, const std::function<bool(const Link&)>& counts) const;
};

} // namespace facilitycover
