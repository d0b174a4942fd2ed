#pragma once

#include "support/towns.h"

/// Streets that a test lays out one by one, in the plane or on the Earth.
namespace facilitycover::test {

inline const RoadTraits oneWay{50, {}, true, false};
inline const RoadTraits motorway{100, {}, true, true, true, false};
inline const RoadTraits ferry{20, {}, true, true, false, false};

Street along(double from, double to, double y = 0, const RoadTraits& traits = {});
Wkb boxOf(double west, double south, double east, double north);

/// Streets in degrees, a third of them one-way, with a side of about `size`.
std::vector<Street> gridAt(Point corner, double size, int side);

Study onEarth(const std::vector<Street>& streets, const std::string& crs = "EPSG:4326",
              const RoadOptions& options = {}, Scope scope = {});

} // namespace facilitycover::test
