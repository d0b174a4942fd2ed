#include "geometry/geodesy.h"

#include <geodesic.h>

namespace facilitycover {
namespace {

const geod_geodesic* wgs84() {
    static const geod_geodesic ellipsoid = [] {
        geod_geodesic result{};
        geod_init(&result, wgs84Radius, wgs84Flattening);
        return result;
    }();
    return &ellipsoid;
}

} // namespace

Geodesic geodesic(LonLat from, LonLat to) {
    Geodesic path;
    geod_inverse(wgs84(), from.lat, from.lon, to.lat, to.lon, &path.metres, &path.azimuth, nullptr);
    return path;
}

LonLat travel(LonLat from, Geodesic path) {
    LonLat to;
    geod_direct(wgs84(), from.lat, from.lon, path.azimuth, path.metres, &to.lat, &to.lon, nullptr);
    return to;
}

Vec3 geocentric(LonLat place, double semiMajorAxis, double flattening) {
    const double squaredEccentricity = flattening * (2 - flattening);
    const double up = std::sin(place.lat * degree), across = std::cos(place.lat * degree);
    return Vec3{across * std::cos(place.lon * degree), across * std::sin(place.lon * degree),
                up * (1 - squaredEccentricity)} *
           (semiMajorAxis / std::sqrt(1 - squaredEccentricity * up * up));
}

} // namespace facilitycover
