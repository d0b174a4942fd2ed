#pragma once

/// \file
/// Turns QGIS geometries into the flat, straight-edged ones that the core takes, and back.

#include "support/compat.h"

#include <facilitycover/arcs.h>
#include <facilitycover/box.h>

#include <qgsgeometry.h>

#include <optional>
#include <vector>

namespace facilitycover::plugin {

/// The single points, lines and polygons of any geometry, without Z, M, curves and empty parts. Like the
/// functions below, it throws QgsProcessingException for a kind of geometry that it does not know.
/// `extent` is the size of the whole to which the geometry belongs, and sets how finely arcs are followed.
std::vector<QgsGeometry> straightParts(const QgsGeometry& geometry, ArcSide side, double extent);

/// The lines among the geometry's parts, likewise.
std::vector<std::vector<Point>> linesOf(const QgsGeometry& geometry);
QgsGeometry lineThrough(const std::vector<Point>& points);

/// The box around some geometries. QgsRectangle's own union would overlook a point at the origin.
class Bounds {
public:
    void add(const QgsGeometry& geometry);
    /// All zero until a geometry has been added.
    QgsRectangle rectangle() const { return box_.value_or(QgsRectangle(0, 0, 0, 0)); }

private:
    std::optional<QgsRectangle> box_;
};

/// The longer side.
double sizeOf(const QgsRectangle& box);

/// Whether the geometry, or any member of a collection, is of this type and not empty.
bool hasPart(const QgsGeometry& geometry, compat::GeometryType type);

Box toBox(const QgsRectangle& rectangle);
QgsRectangle toRectangle(const Box& box);
Wkb toWkb(const QgsGeometry& geometry);
/// No bytes give a null geometry.
QgsGeometry fromWkb(const Wkb& wkb);

/// The polygons among the geometry's parts as one multipolygon, or a null geometry when there are none.
QgsGeometry polygonsOf(const QgsGeometry& geometry);

} // namespace facilitycover::plugin
