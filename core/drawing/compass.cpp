#include "drawing/compass.h"

#include "geometry/geodesy.h"

namespace facilitycover {
namespace {

/// Up to here, a geodesic is as good as an arc of the ellipsoid's curvature at its start.
constexpr double mostMetres = 200'000;
/// In degrees. Nearer to a pole, the caller counts on how geodesics number their longitudes.
constexpr double highestLatitude = 85;

} // namespace

Compass::Compass(LonLat centre, double metres)
    : centre_(centre), metres_(metres),
      isSmall_(metres <= mostMetres && std::abs(centre.lat) <= highestLatitude),
      origin_(geocentric({0, centre.lat})), up_{std::cos(centre.lat * degree), 0,
                                                std::sin(centre.lat * degree)} {
    const double squaredScale = 1 - wgs84SquaredEccentricity * square(up_.z);
    crossCurvature_ = std::sqrt(squaredScale) / wgs84Radius;
    meridianCurvature_ = crossCurvature_ * squaredScale / (1 - wgs84SquaredEccentricity);
}

LonLat Compass::at(double azimuth) const {
    if (!isSmall_)
        return travel(centre_, {metres_, azimuth});
    const double east = std::sin(azimuth * degree), north = std::cos(azimuth * degree);
    const double angle = metres_ * (meridianCurvature_ * square(north) + crossCurvature_ * square(east));
    const double ahead = metres_ * (1 - square(angle) / 6 * (1 - square(angle) / 20));
    const double drop = metres_ * angle / 2 * (1 - square(angle) / 12);
    const Vec3 p = origin_ + Vec3{-up_.z * north, east, up_.x * north} * ahead - up_ * drop;
    const double lon = centre_.lon + std::atan(p.y / p.x) / degree;
    const double across = std::sqrt(square(p.x) + square(p.y));
    return {std::abs(lon) > 180 ? std::remainder(lon, 360) : lon,
            std::atan(p.z / ((1 - wgs84SquaredEccentricity) * across)) / degree};
}

} // namespace facilitycover
