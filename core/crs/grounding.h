#pragma once

#include <facilitycover/box.h>
#include <facilitycover/crs.h>

namespace facilitycover {

/// A CRS laid on WGS 84 for measuring: by one smooth operation, with an exact inverse, that keeps the lengths
/// of the CRS's own ellipsoid. Positions need not be true, so none of it may reach an output.
struct Grounding {
    Crs crs;
    /// The most by which a length on WGS 84 exceeds that on the own ellipsoid, as a ratio of at least 1.
    double excess = 1;
};

/// For a box in the CRS's coordinates.
Grounding groundingOf(const Crs& crs, const Box& box);

} // namespace facilitycover
