#pragma once

#include "geometry/vec3.h"

namespace facilitycover {

/// The points at one distance from a centre on the ground, to within 1e-7 of that distance. For a small
/// circle it takes a fifth of the time of geodesics.
class Compass {
public:
    Compass(LonLat centre, double metres);

    /// The azimuth is in degrees.
    LonLat at(double azimuth) const;

private:
    LonLat centre_;
    double metres_;
    bool isSmall_;
    // About the Earth's centre, with x in the centre's meridian.
    Vec3 origin_;
    Vec3 up_;
    double meridianCurvature_;
    double crossCurvature_;
};

} // namespace facilitycover
