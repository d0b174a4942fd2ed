#pragma once

#include "region/polygon_set.h"
#include "region/region_data.h"

namespace facilitycover {

/// A disc around a region, beyond which no site can do any good.
///
/// Let the region lie within R of its middle, and an allowed position A at a distance d from the middle. A
/// is within R + d of all of the region, and a site farther than 2R + d from the middle is nowhere that near.
/// So A may stand in for any such site, and neither the best radius nor a bound depends on the ground there.
class Environs {
public:
    explicit Environs(const RegionData& region);

    const Vec3& middle() const { return middle_; }
    /// What holds the disc on the region's map. Empty where that is in doubt: near a pole, a tear or the
    /// map's edge, and for a large part of the Earth.
    std::optional<Vicinity> vicinity() const;

    /// Whether the disc is wide enough, given an allowed position. If not, it is widened until it would be.
    bool sufficesWith(const Vec3& allowed);
    void widen() { radius_ *= 2; }

private:
    const RegionData& region_;
    Vec3 middle_;
    double regionRadius_ = 0;
    double radius_ = 0;
    double period_ = 0;
};

} // namespace facilitycover
