#pragma once

#include "region/polygon_set.h"

namespace facilitycover {

/// What a PreparedGround holds. Nothing in it depends on a region.
struct GroundData {
    struct AllowedPoint {
        Point position;
        int source = 0; ///< index into Rules::allowed
    };

    bool replacesPlacement = false; ///< whether allowed ground was given, even none
    PolygonSet areas;
    std::vector<Wkb> parcels; ///< the polygons of `areas` before they were united
    std::vector<BoxedLine> lines;
    std::vector<AllowedPoint> points; ///< without repeats
    PolygonSet excluded;
    std::shared_ptr<const Bends> bends; ///< never null

    /// The number of allowed rings and lines whose boxes meet the vicinity.
    int allowedNear(const Vicinity& vicinity) const;
};

} // namespace facilitycover
