#pragma once

/// \file
/// Shapes at the detail that a picture can show. A position is a longitude and a latitude on WGS 84 for a
/// region on the ground, and the region's own coordinates in the plane.

#include <facilitycover/crs.h>

#include <QPolygonF>

#include <optional>
#include <vector>

namespace facilitycover {

/// Rings, filled by the even-odd rule.
using Sketch = std::vector<QPolygonF>;

/// Empty outside the CRS's domain.
std::optional<QPointF> sketchPosition(Point point, const std::optional<Crs>& crs);

/// Keeps about `resolution` steps across the largest ring.
Sketch sketch(const Wkb& polygons, const std::optional<Crs>& crs, double resolution);

/// Keeps the detail that is at least a step long in the ring's own coordinates.
QPolygonF sketchRing(const QPolygonF& ring, const std::optional<Crs>& crs, double step);

/// Drops each vertex that is within `step` of the last one kept.
QPolygonF thinned(const QPolygonF& ring, double step);

} // namespace facilitycover
