#pragma once

/// \file
/// Lines and polygons in the coordinates of a map.

#include "geometry/vec3.h"
#include "region/geos.h"

#include <facilitycover/box.h>

#include <string>
#include <vector>

namespace facilitycover {

using Line = std::vector<Point>;

inline Point operator+(Point a, Point b) {
    return {a.x + b.x, a.y + b.y};
}
inline Point operator-(Point a, Point b) {
    return {a.x - b.x, a.y - b.y};
}
inline Point operator*(Point a, double k) {
    return {a.x * k, a.y * k};
}
inline double dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y;
}
/// Positive when b points to the left of a.
inline double cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}
inline double distance(Point a, Point b) {
    return std::hypot(a.x - b.x, a.y - b.y);
}
double distanceToSegment(Point point, Point from, Point to);

/// Of a ring, closed or not. Positive when it runs anticlockwise.
double signedArea(const Line& ring);

/// As "(x, y)", for a message.
std::string textOf(Point point);

Box boxOf(const Line& line);
Box boxOf(const GEOSGeometry* geometry);

/// The ring must be closed.
geos::Geometry polygonOf(const Line& ring);
/// The shell comes first. All rings must be closed.
geos::Geometry polygonWithHoles(const std::vector<Line>& rings);
geos::Geometry lineOf(const Line& line);
/// The shell and then the holes, as they are drawn.
std::vector<Line> ringsOf(const GEOSGeometry* polygon);
/// A copy, moved along x.
geos::Geometry shifted(const GEOSGeometry* geometry, double east);
/// A copy, with each x multiplied.
geos::Geometry stretched(const GEOSGeometry* geometry, double factor);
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
