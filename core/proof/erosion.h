#pragma once

#include "base/allowance.h"
#include "geometry/shape.h"

namespace facilitycover {

/// At most the area of the points that lie deeper than `depth` inside a region, along the surface. It falls
/// short by about `tolerance`, or by more if the allowance runs out. Ground that is drawn twice counts once.
double erodedArea(const Shape& region, double depth, double tolerance, Allowance& allowance);

} // namespace facilitycover
