#pragma once

#include "geometry/vec3.h"

#include <string>
#include <vector>

namespace facilitycover {

/// Two perpendicular unit directions along the surface, anticlockwise when seen from above.
struct Tangents {
    Vec3 u;
    Vec3 v;

    Vec3 along(double a, double b) const { return u * a + v * b; }
};

/// The surface on which covers are searched: a sphere that touches the plane z = 0 at the origin from below,
/// or that plane itself. The region is about one unit wide and lies near the origin, so a garden and a
/// continent are equally well conditioned.
///
/// Distances in a frame are chords, straight through space. They rank as distances along the surface do, and
/// their bisectors are planes, so one code serves the plane and the whole Earth. The ellipsoid is mapped to
/// the sphere conformally, with true scale at the region's middle latitude and a slight stretch away from it.
class Frame {
public:
    static Frame plane(Point origin, double size);
    static Frame sphere(const std::vector<LonLat>& samples);

    bool isPlane() const { return curvature_ == 0; }
    double curvature() const { return curvature_; }
    std::string name() const;

    Vec3 fromPlane(Point point) const {
        return {(point.x - origin_.x) / unit_, (point.y - origin_.y) / unit_, 0};
    }
    Point toPlane(const Vec3& p) const { return {origin_.x + p.x * unit_, origin_.y + p.y * unit_}; }
    Vec3 fromLonLat(LonLat position) const;
    LonLat toLonLat(const Vec3& p) const;

    /// The length along the surface of a chord, in metres or in the plane's own units; and the reverse.
    double toLength(double chord) const {
        return isPlane() ? chord * unit_ : angle(chord) * unit_ / curvature_;
    }
    double toChord(double length) const;
    /// The angle at the sphere's centre.
    double angle(double chord) const { return 2 * std::asin(std::min(1.0, chord * curvature_ / 2)); }
    /// Frame length over true length at a latitude of the sphere, in radians. At least 1.
    double stretchAt(double sphereLatitude) const;

    /// The upward direction; of unit length on the surface.
    Vec3 normal(const Vec3& p) const { return {curvature_ * p.x, curvature_ * p.y, 1 + curvature_ * p.z}; }

    /// The point of the surface above or below p.
    Vec3 toSurface(const Vec3& p) const {
        if (isPlane())
            return p;
        const Vec3 up = normal(p);
        const double length = norm(up);
        if (length == 0)
            return {};
        const double shrink = 1 / length;
        return atHeight(p.x * shrink, p.y * shrink, up.z * shrink);
    }

    /// Needs a sphere.
    Vec3 antipode(const Vec3& p) const { return {-p.x, -p.y, -2 / curvature_ - p.z}; }
    Vec3 fromNormal(const Vec3& up) const { return atHeight(up.x / curvature_, up.y / curvature_, up.z); }

    Tangents tangents(const Vec3& p) const {
        const Vec3 n = normal(p);
        const double sign = n.z < 0 ? -1 : 1;
        const double a = -1 / (sign + n.z);
        const double b = n.x * n.y * a;
        return {{1 + sign * n.x * n.x * a, sign * b, -sign * n.x}, {b, sign + n.y * n.y * a, -n.y}};
    }

private:
    Vec3 atHeight(double x, double y, double upZ) const {
        // The first form avoids cancellation near the origin.
        return {x, y, upZ > 0 ? -curvature_ * (x * x + y * y) / (1 + upZ) : (upZ - 1) / curvature_};
    }
    Vec3 earthDirection(LonLat position) const;
    double geodeticLatitude(double isometric) const;

    double curvature_ = 0;
    double unit_ = 1;
    Point origin_;
    double middleLatitude_ = 0;
    double isometricShift_ = 0;
    Vec3 east_;
    Vec3 north_;
    Vec3 up_;
};

/// The distance between two points of the surface: a geodesic on the ellipsoid, or a line in the plane.
double trueLength(const Frame& frame, const Vec3& a, const Vec3& b);

} // namespace facilitycover
