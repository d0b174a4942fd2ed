#pragma once

#include "region/figures.h"

namespace facilitycover {

/// The valid multipolygon that some rings enclose, the shell first. With the `fullTurn` of a geographic CRS,
/// their longitudes may run on past the antimeridian and around a pole, and the result is folded back.
geos::Geometry areaWithin(const std::vector<Line>& rings, double fullTurn);

} // namespace facilitycover
