#pragma once

#include "geometry/shape.h"
#include "region/geos.h"
#include "region/projection.h"

#include <functional>

namespace facilitycover {

/// How far a traced edge may stray from the edge as drawn, in frame units: 20 cm in 1,000 km.
constexpr double traceTolerance = 2e-7;

/// Carries the polygons, lines and points of a geometry into the frame. Edges that are straight in the layer
/// bend on the ground, so they are divided until they follow it within traceTolerance.
Shape trace(const GEOSGeometry* geometry, const Projection& projection,
            const std::function<bool()>& cancelled);

} // namespace facilitycover
