#pragma once

#include "base/allowance.h"
#include "geometry/shape.h"

namespace facilitycover {

/// How the hexagon bound counts ground: in full when it lies deeper than `depth`, and less by the share
/// `discount` up to there.
struct Rim {
    double depth = 0;
    double discount = 0;
};

/// A disc that holds a headland or an islet spills into the sea. This is at most the area, as the rim counts
/// it, by which any cover of this radius or more exceeds the region. The radius is a chord, of less than a
/// quarter of the way round a sphere. Uses two threads, each with the work that is left.
double leastSpill(const Shape& region, double radius, Rim rim, Allowance& allowance);

} // namespace facilitycover
