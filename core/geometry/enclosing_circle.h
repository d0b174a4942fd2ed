#pragma once

#include "geometry/shape.h"

#include <optional>

namespace facilitycover {

struct Circle {
    Vec3 centre;
    double radius = infinity;
};

/// The point of the surface that is equally far from three others and sees them anticlockwise; in the plane,
/// in either order. Empty when they are in a line.
std::optional<Vec3> circumcentre(const Frame& frame, const Vec3& a, const Vec3& b, const Vec3& c);

/// The smallest circle around some points, whose centre is their Chebyshev centre. For points that no
/// hemisphere holds it is only a small one.
Circle enclosingCircle(const Frame& frame, const Positions& points);

/// The smallest circle around the points with its centre on an outline, or `known` when that is smaller.
/// `free` is their enclosingCircle.
Circle enclosingCircleOn(const Shape& outline, const Positions& points, const Circle& free,
                         const Circle& known);

/// The circle about a given centre that holds the points.
Circle circleAbout(const Vec3& centre, const Positions& points);

} // namespace facilitycover
