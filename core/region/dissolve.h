#pragma once

#include "region/geos.h"

#include <functional>

namespace facilitycover {

struct Dissolved {
    geos::Geometry polygons; ///< a valid multipolygon, which may be empty
    int repaired = 0;
    int skipped = 0; ///< inputs without any area
};

/// Repairs and unites the polygons among the inputs. Overlaps count as covered ground, never as holes.
Dissolved dissolve(const std::vector<Wkb>& inputs, const std::function<bool()>& cancelled);

/// A multipolygon of the polygons in a computed geometry, which are repaired if rounding has made them cross.
geos::Geometry validPolygons(const geos::Geometry& geometry);

} // namespace facilitycover
