#pragma once

#include "geometry/vec3.h"

namespace facilitycover {

constexpr double wgs84Radius = 6378137;
constexpr double wgs84Flattening = 1 / 298.257223563;
constexpr double wgs84SquaredEccentricity = wgs84Flattening * (2 - wgs84Flattening);

/// The shortest path on WGS 84, as seen from its start.
struct Geodesic {
    double metres = 0;
    double azimuth = 0; ///< degrees clockwise from north
};

Geodesic geodesic(LonLat from, LonLat to);
LonLat travel(LonLat from, Geodesic path);

/// In metres from the Earth's centre.
Vec3 geocentric(LonLat place, double semiMajorAxis = wgs84Radius, double flattening = wgs84Flattening);

} // namespace facilitycover
