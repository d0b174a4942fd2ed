#pragma once

#include "base/lanes.h"
#include "geometry/vec3.h"

namespace facilitycover {

inline Row4 rowOf(const Vec3& p) {
    return {static_cast<float>(p.x), static_cast<float>(p.y), static_cast<float>(p.z)};
}

/// A node of a strip tree. It stands for a stretch of outline that stays within `deviation` of the chord
/// between its ends, so a query can stop at the detail it needs.
struct Strip {
    int a = 0; ///< the vertices at the ends of the chord
    int b = 0;
    int left = -1; ///< the children; none for a single edge
    int right = -1;
    double deviation = 0;
    bool group = false; ///< holds several chains, and its chord is only a centre

    bool isLeaf() const { return left < 0; }
};

/// Splits keep an eighth on each side, which bounds the depth below this for 2^31 vertices.
constexpr int maxStripDepth = 256;
/// The most bundles that wait in a walk.
constexpr int maxWaitingBundles = laneCount * maxStripDepth;

/// Up to eight strips that together make up one, laid out for a kernel. Its floats only rule strips out, with
/// room for their rounding; what is left is decided in doubles.
struct Bundle {
    Vec3 origin;
    float extent = 0;  ///< no strip reaches farther from the origin
    unsigned used = 0; ///< a bit for each lane; the others repeat the first
    unsigned leaves = 0;
    unsigned groups = 0;
    Eight3 starts; ///< from the origin
    Eight3 ends;
    Eight deviations{};
    /// The deviation of the strip that was split at each start; infinite where a chain starts, 0 for a group.
    Eight prominences{};
    std::array<int, laneCount> strips{};
    std::array<int, laneCount> children{}; ///< the bundle of each strip that is no leaf

    /// More than the rounding in any length between a strip and a point, from which the origin is at `shift`.
    float blur(const Row4& shift) const {
        return 2e-6F * (extent + std::abs(shift.x) + std::abs(shift.y) + std::abs(shift.z)) + 1e-13F;
    }
};

/// The root's bundle is the first.
std::vector<Bundle> bundlesOf(const std::vector<Strip>& strips, int root, const Positions& vertices);

} // namespace facilitycover
