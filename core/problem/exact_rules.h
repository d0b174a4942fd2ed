#pragma once

#include "geometry/shape.h"
#include "region/geos.h"

namespace facilitycover {

/// Tests positions against the rules as a GIS would, in the layer's coordinates. Use it from one thread.
class ExactRules {
public:
    /// No bytes for `areas` allow all ground. `clearance` is kept from their edges where there is room.
    ExactRules(const Wkb& areas, const Wkb& excluded, double clearance);

    /// Whether a position is on allowed ground, and will be after the rounding of a file.
    bool isSafe(Point at) const;
    bool excludes(Point at) const { return !obeys(at, false, 0); }
    /// A point of an edge is rarely on it after rounding, so this looks for the nearest one that obeys the
    /// rules, within a small share of `extent`. Throws Error when there is none.
    Point nudgeOnto(const Shape& outline, const Foot& foot, double extent) const;

private:
    /// A site on a line needs no area.
    bool obeys(Point at, bool inArea, double margin) const;
    double marginAt(Point at) const;

    double clearance_;
    geos::Geometry areas_;
    geos::Geometry excluded_;
    geos::Prepared preparedAreas_;
    geos::Prepared preparedExcluded_;
};

} // namespace facilitycover
