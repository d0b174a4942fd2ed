#pragma once

#include "region/region_data.h"

namespace facilitycover {

/// Degrees that are rounded to six decimals can leave a gap of this many metres.
constexpr double sliverMetres = 0.2;
/// In a garden that is real ground, so no sliver is wider than this share of its polygon's extent.
constexpr double mostSliverOfExtent = 1e-3;
/// An edge that was clipped to another, and saved in another CRS, opens a strip of up to so many times its
/// own bend, since the other may be twice as long.
constexpr double stripOfBend = 4;

/// Where two edges were meant to be one, rounding leaves a sliver between them. This tells the width of the
/// widest around one place, in the region's own units. It depends on the direction, as a map's scale does.
class SliverGauge {
public:
    /// The place is in the frame.
    SliverGauge(const RegionData& region, const Vec3& place);

    /// Along a direction of the map, beside a polygon of some extent.
    double width(Point direction, double extent) const;

private:
    bool onGround_;
    Point first_;  ///< a metre of the ground, on the map
    Point second_; ///< one at right angles to it on the ground
};

} // namespace facilitycover
