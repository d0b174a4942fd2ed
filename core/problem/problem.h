#pragma once

#include "base/random.h"
#include "geometry/corners.h"
#include "problem/siting.h"

namespace facilitycover {

/// What is asked, in the region's frame.
struct Problem {
    const RegionData& region;
    Siting siting;
    Positions existing;

    const Frame& frame() const { return region.frame(); }
    const Shape& shape() const { return region.shape; }
    /// The index of the first new site in a Layout.
    int firstNew() const { return sizeOf(existing); }

    /// A random step along the surface, of about `spread` in each direction.
    Vec3 jitter(const Vec3& site, double spread, Random& random) const {
        const double u = random.bell();
        const double v = random.bell();
        return frame().toSurface(site + frame().tangents(site).along(u, v) * spread);
    }
};

/// Throws Error when the rules leave no ground.
inline Problem problemOf(const RegionData& region, const Rules& rules,
                         const std::function<bool()>& cancelled) {
    Problem problem{region, Siting(region, rules, cancelled), {}};
    for (const Point site : rules.existing)
        problem.existing.push_back(region.projection.toFrame(site));
    return problem;
}

/// Sites in the frame, the existing ones first, with the radius of their cover as a chord.
struct Layout {
    Positions sites;
    double radius = infinity;
    int spare = 0; ///< new sites that the radius does not need, once they have been settled
};

} // namespace facilitycover
