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

} // namespace facilitycover
