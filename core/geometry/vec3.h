#pragma once

#include "base/numbers.h"

#include <facilitycover/types.h>

#include <vector>

namespace facilitycover {

/// A position or a direction in a Frame, in the frame's units.
struct Vec3 {
    double x = 0;
    double y = 0;
    double z = 0;
};

using Positions = std::vector<Vec3>;

inline Vec3 operator+(const Vec3& a, const Vec3& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline Vec3 operator-(const Vec3& a, const Vec3& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline Vec3 operator*(const Vec3& a, double k) {
    return {a.x * k, a.y * k, a.z * k};
}
inline Vec3& operator+=(Vec3& a, const Vec3& b) {
    return a = a + b;
}
inline double dot(const Vec3& a, const Vec3& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
inline Vec3 cross(const Vec3& a, const Vec3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double squaredNorm(const Vec3& a) {
    return dot(a, a);
}
inline double norm(const Vec3& a) {
    return std::sqrt(dot(a, a));
}
inline double squaredDistance(const Vec3& a, const Vec3& b) {
    return squaredNorm(a - b);
}
inline double distance(const Vec3& a, const Vec3& b) {
    return norm(a - b);
}
/// The zero vector stays zero.
inline Vec3 unit(const Vec3& a) {
    const double length = norm(a);
    return length > 0 ? a * (1 / length) : a;
}

inline Vec3 between(const Vec3& a, const Vec3& b, double t) {
    return a + (b - a) * t;
}
inline Point between(Point a, Point b, double t) {
    return t == 1 ? b : Point{a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t};
}

/// Where along the segment from a to b, from 0 to 1, it comes nearest to p.
inline double footOnSegment(const Vec3& p, const Vec3& a, const Vec3& b) {
    const double squaredLength = squaredDistance(a, b);
    return squaredLength > 0 ? std::clamp(dot(p - a, b - a) / squaredLength, 0.0, 1.0) : 0.0;
}

inline double squaredDistanceToSegment(const Vec3& p, const Vec3& a, const Vec3& b) {
    return squaredDistance(p, between(a, b, footOnSegment(p, a, b)));
}

/// An axis-aligned box; empty until something is added.
struct Box3 {
    Vec3 low{infinity, infinity, infinity};
    Vec3 high{-infinity, -infinity, -infinity};

    void add(const Vec3& p) {
        low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
        high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
    }
    void add(const Box3& other) {
        add(other.low);
        add(other.high);
    }
    Vec3 middle() const { return (low + high) * 0.5; }
    double Vec3::*longestAxis() const {
        const Vec3 size = high - low;
        if (size.z > std::max(size.x, size.y))
            return &Vec3::z;
        return size.x >= size.y ? &Vec3::x : &Vec3::y;
    }
    double squaredDistanceTo(const Box3& other) const {
        return square(std::max(std::max(low.x - other.high.x, other.low.x - high.x), 0.0)) +
               square(std::max(std::max(low.y - other.high.y, other.low.y - high.y), 0.0)) +
               square(std::max(std::max(low.z - other.high.z, other.low.z - high.z), 0.0));
    }
    double squaredDistanceTo(const Vec3& p) const { return squaredDistanceTo(Box3{p, p}); }
};

} // namespace facilitycover
