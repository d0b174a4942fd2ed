#pragma once

#include "geometry/frame.h"

#include <cstdint>

namespace facilitycover {

/// The radius of a disc in the gnomonic chart about its centre, from its chord; and the reverse. The disc
/// must be less than a hemisphere.
inline double chartedRadius(const Frame& frame, double chord) {
    const double squared = square(chord * frame.curvature());
    return chord * std::sqrt(1 - squared / 4) / (1 - squared / 2);
}
inline double chordOfCharted(const Frame& frame, double charted) {
    const double secant = std::hypot(1.0, charted * frame.curvature());
    return charted * std::sqrt(2 / (secant * (1 + secant)));
}

/// A square on the plane, or on a face of the cube around the sphere. Carrying it down to the sphere shortens
/// every distance, and the six faces cover the sphere.
struct Quad {
    /// A little over the square root of 2, for rounding.
    static constexpr double diagonal = 1.4143;

    Vec3 origin; ///< where the face touches the surface
    Tangents axes;
    std::int64_t column = 0;
    std::int64_t row = 0;
    double half = 0; ///< of a side

    double along(std::int64_t index) const { return static_cast<double>(2 * index + 1) * half; }
    Vec3 middle(const Frame& frame) const {
        return frame.toSurface(origin + axes.along(along(column), along(row)));
    }
    /// No point of the square is farther from its middle.
    double spread() const { return half * diagonal; }
    /// At most its area on the surface, and within 0.05% of it.
    double area(const Frame& frame) const {
        const double k = frame.curvature();
        if (half * k < 1e-4) {
            const double squaredSecant =
                1 + square(k * (std::abs(along(column)) + half)) + square(k * (std::abs(along(row)) + half));
            return square(2 * half) / (squaredSecant * std::sqrt(squaredSecant));
        }
        // Two triangles, by the formula for a solid angle from its three edges.
        const auto corner = [&](int right, int up) {
            return Vec3{k * (along(column) + right * half), k * (along(row) + up * half), 1};
        };
        const Vec3 a = corner(-1, -1);
        const Vec3 b = corner(1, 1);
        const auto triangle = [&](const Vec3& c) {
            return 2 * std::atan2(square(2 * half * k), (norm(a) * norm(b) + dot(a, b)) * norm(c) +
                                                            dot(a, c) * norm(b) + dot(b, c) * norm(a));
        };
        return (triangle(corner(1, -1)) + triangle(corner(-1, 1))) / square(k);
    }
    Quad quarter(int k) const { return {origin, axes, 2 * column + k % 2, 2 * row + k / 2, half / 2}; }
    /// Whether other faces have all of it.
    bool isOffFace(const Frame& frame) const {
        return (std::max(std::abs(along(column)), std::abs(along(row))) - half) * frame.curvature() >
               1 + 1e-9;
    }
};

/// Squares that hold every point within `extent` of the origin. Halving their sides leads to `finestHalf`.
/// They overlap nowhere if that is the radius of the sphere over a power of two.
inline std::vector<Quad> quadsAround(const Frame& frame, double extent, double finestHalf) {
    // What lies near the origin needs only the face that touches there.
    const bool oneFace = extent * frame.curvature() < 0.5;
    Positions origins{Vec3{}};
    if (!oneFace) {
        for (const Vec3& up : Positions{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, -1}})
            origins.push_back(frame.fromNormal(up));
    }
    double half = finestHalf;
    while (half < (oneFace ? 1.2 * extent : 0.5 / frame.curvature()))
        half *= 2;
    std::vector<Quad> quads;
    for (const Vec3& origin : origins) {
        for (int k = 0; k < 4; ++k)
            quads.push_back({origin, frame.tangents(origin), k % 2 - 1, k / 2 - 1, half});
    }
    return quads;
}

} // namespace facilitycover
