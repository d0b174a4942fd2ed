#pragma once

#include "region/figures.h"

namespace facilitycover {

/// A box on a map, with its copies where the map repeats. By default it is the whole map.
struct Vicinity {
    Box box{{-infinity, -infinity}, {infinity, infinity}};
    double period = 0;

    /// The box and its copies, as far east and west as coordinates may run.
    std::vector<Box> copies() const;
    bool meets(const Box& other) const;
};

struct BoxedLine {
    explicit BoxedLine(Line line) : points(std::move(line)), box(boxOf(points)) {}

    Line points;
    Box box;
};

/// A valid multipolygon as plain coordinates. Threads may share it, and each takes only the rings it needs.
class PolygonSet {
public:
    PolygonSet() = default;
    explicit PolygonSet(const GEOSGeometry* multipolygon);

    bool isEmpty() const { return polygons_.empty(); }
    /// The number of rings whose boxes meet the vicinity.
    int ringsNear(const Vicinity& vicinity) const;

    /// A multipolygon that is the same as the set within the vicinity. Beyond it, it may have more or less.
    geos::Geometry near(const Vicinity& vicinity) const { return select(vicinity, false); }
    /// The same, but with no ground that the set does not have.
    geos::Geometry subsetNear(const Vicinity& vicinity) const { return select(vicinity, true); }

private:
    geos::Geometry select(const Vicinity& vicinity, bool subset) const;

    std::vector<std::vector<BoxedLine>> polygons_; ///< each with its shell first
};

} // namespace facilitycover
