#pragma once

/// \file
/// The gaps that open where an edge bends away from the one that it was drawn along. Each is sought only
/// beside that edge, and only as wide as that edge could make it, since narrow ground elsewhere is real.

#include "region/geos.h"

#include <facilitycover/bent_edge.h>

#include <functional>

namespace facilitycover {

/// The excluded polygons, with the cracks closed where one had a vertex on an edge of another.
geos::Geometry withCracksClosed(geos::Geometry excluded, const Bends& bends,
                                const std::function<bool()>& cancelled);

/// A multipolygon over the strips between excluded ground and the outline of the allowed areas. It also
/// holds ground outside those areas. No strip is wider than `widest`, and `period` is how far east the map
/// repeats, or 0.
geos::Geometry stripsAlongOutline(const GEOSGeometry* areas, const GEOSGeometry* excluded, const Bends& bends,
                                  double widest, double period, const std::function<bool()>& cancelled);

} // namespace facilitycover
