#pragma once

#include "geometry/segment_tree.h"
#include "region/figures.h"

namespace facilitycover {

/// Tells what lies in some polygons, in the coordinates of their map. The edge itself is inside, so that a
/// road along a border belongs to both sides however it was rounded. Use it from one thread.
class Border {
public:
    /// The polygons must outlive it. `period` is how far east the map repeats, or 0. The edge is `hair`
    /// thick.
    Border(const GEOSGeometry* polygons, double period, double hair);

    bool holds(Point point) const;
    /// Calls `visit(segment, from, to)` in order, with shares of the segment.
    void forPartsInside(Line line, const std::function<void(int, double, double)>& visit) const;

private:
    /// The shifts east that bring a box to the polygons.
    std::vector<double> shiftsFor(const Box& box) const;
    /// Adds the shares at which the edge crosses a segment or leaves it. Returns whether it comes near at
    /// all.
    bool addCuts(Point start, Point end, std::vector<double>& cuts) const;

    geos::Prepared prepared_;
    double period_;
    double hair_;
    Box box_;
    Positions vertices_;
    SegmentTree tree_;
};

} // namespace facilitycover
