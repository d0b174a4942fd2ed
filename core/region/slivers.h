#pragma once

#include "region/region_data.h"

namespace facilitycover {

/// Where two edges were meant to be one, rounding leaves a sliver between them. This tells the width of the
/// widest around one place, in the region's own units. It depends on the direction, as a map's scale does.
class SliverGauge {
public:
    /// The place is in the frame. `least` is Rules::sliverWidth.
    SliverGauge(const RegionData& region, const Vec3& place, double least = 0);

    /// Along a direction of the map, beside a polygon of some extent.
    double width(Point direction, double extent) const;

private:
    bool onGround_;
    double least_;
    Point first_;  ///< a metre of the ground, on the map
    Point second_; ///< one at right angles to it on the ground
};

} // namespace facilitycover
