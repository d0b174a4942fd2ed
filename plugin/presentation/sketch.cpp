#include "presentation/sketch.h"

#include <qgscurvepolygon.h>
#include <qgsgeometry.h>
#include <qgslinestring.h>

#include <algorithm>
#include <cmath>

namespace facilitycover {
namespace {

/// An edge is straight only in its own CRS, so a long one needs this many steps across the ring to bend.
constexpr double bendSteps = 72;

double extentOf(const QPolygonF& ring) {
    const QRectF box = ring.boundingRect();
    return std::max(box.width(), box.height());
}

Sketch readRings(const Wkb& polygons) {
    QgsGeometry geometry;
    geometry.fromWkb(
        QByteArray(reinterpret_cast<const char*>(polygons.data()), static_cast<int>(polygons.size())));
    Sketch rings;
    for (auto part = geometry.const_parts_begin(); part != geometry.const_parts_end(); ++part) {
        const auto* polygon = qgsgeometry_cast<const QgsCurvePolygon*>(*part);
        if (!polygon || !polygon->exteriorRing())
            continue;
        rings.push_back(polygon->exteriorRing()->asQPolygonF());
        for (int i = 0; i < polygon->numInteriorRings(); ++i)
            rings.push_back(polygon->interiorRing(i)->asQPolygonF());
    }
    return rings;
}

QPolygonF onWgs84(const QPolygonF& ring, const Crs& crs, double leastStep) {
    const double step = std::max(extentOf(ring) / bendSteps, leastStep);
    QPolygonF result;
    for (int i = 0; i < ring.size(); ++i) {
        const QPointF edge = ring[(i + 1) % ring.size()] - ring[i];
        const int steps = step > 0 ? 1 + static_cast<int>(std::hypot(edge.x(), edge.y()) / step) : 1;
        for (int k = 0; k < steps; ++k) {
            const QPointF at = ring[i] + edge * k / steps;
            if (const std::optional<QPointF> position = sketchPosition({at.x(), at.y()}, crs))
                result << *position;
        }
    }
    return result;
}

} // namespace

std::optional<QPointF> sketchPosition(Point point, const std::optional<Crs>& crs) {
    if (!crs)
        return QPointF(point.x, point.y);
    const std::optional<LonLat> position = crs->toLonLat(point);
    return position ? std::optional(QPointF(position->lon, position->lat)) : std::nullopt;
}

QPolygonF thinned(const QPolygonF& ring, double step) {
    QPolygonF result;
    for (const QPointF& vertex : ring)
        if (result.isEmpty() || (vertex - result.last()).manhattanLength() >= step)
            result << vertex;
    return result;
}

QPolygonF sketchRing(const QPolygonF& ring, const std::optional<Crs>& crs, double step) {
    return crs ? onWgs84(thinned(ring, step), *crs, step) : thinned(ring, step);
}

Sketch sketch(const Wkb& polygons, const std::optional<Crs>& crs, double resolution) {
    if (polygons.empty())
        return {};
    Sketch rings = readRings(polygons);
    double extent = 0;
    for (const QPolygonF& ring : rings)
        extent = std::max(extent, extentOf(ring));
    for (QPolygonF& ring : rings)
        ring = sketchRing(ring, crs, extent / resolution);
    return rings;
}

} // namespace facilitycover
