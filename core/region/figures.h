#pragma once

/// \file
/// Lines and polygons in the coordinates of a map.

#include "geometry/vec3.h"
#include "region/geos.h"

#include <string>
#include <vector>

namespace facilitycover {

using Line = std::vector<Point>;

/// An axis-aligned box; empty until something is added.
struct Box {
    Point low{infinity, infinity};
    Point high{-infinity, -infinity};

    void add(Point p) {
        low = {std::min(low.x, p.x), std::min(low.y, p.y)};
        high = {std::max(high.x, p.x), std::max(high.y, p.y)};
    }
    void add(const Box& other) {
        low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y)};
        high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y)};
    }
    double width() const { return high.x - low.x; }
    double height() const { return high.y - low.y; }
    double extent() const { return std::max(width(), height()); }
    Point middle() const { return between(low, high, 0.5); }
    /// The point at these shares of the width and the height.
    Point at(double across, double up) const {
        return {between(low, high, across).x, between(low, high, up).y};
    }
    Box grown(double margin) const {
        return {{low.x - margin, low.y - margin}, {high.x + margin, high.y + margin}};
    }
    bool holds(Point p) const { return p.x >= low.x && p.x <= high.x && p.y >= low.y && p.y <= high.y; }
    bool holds(const Box& other) const { return holds(other.low) && holds(other.high); }
    bool meets(const Box& other) const {
        return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
               other.low.y <= high.y;
    }
    /// Closed and anticlockwise.
    Line ring() const { return {low, {high.x, low.y}, high, {low.x, high.y}, low}; }
};

inline double distance(Point a, Point b) {
    return std::hypot(a.x - b.x, a.y - b.y);
}

/// As "(x, y)", for a message.
std::string textOf(Point point);

Box boxOf(const Line& line);
Box boxOf(const GEOSGeometry* geometry);

/// The ring must be closed.
geos::Geometry polygonOf(const Line& ring);
geos::Geometry multipolygonOf(std::vector<geos::Geometry> polygons);
/// The area in the map's own units.
double mapArea(const GEOSGeometry* geometry);
Point innerPoint(const GEOSGeometry* polygon);

struct Faces {
    std::vector<geos::Geometry> polygons;
    std::vector<Line> looseLines; ///< those with an end that meets no other line

    /// Whether a line ends in the open, clear of the window's edge, so that faces on its two sides run
    /// together.
    bool haveLooseEndWithin(const Box& window) const;
};

/// The pieces into which the lines divide the map.
Faces facesBetween(const std::vector<Line>& lines);

} // namespace facilitycover
