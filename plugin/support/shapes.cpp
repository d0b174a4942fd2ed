#include "support/shapes.h"

#include <qgscircularstring.h>
#include <qgscompoundcurve.h>
#include <qgsexception.h>
#include <qgslinestring.h>
#include <qgsmultipolygon.h>
#include <qgspolygon.h>

#include <QCoreApplication>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

[[noreturn]] void refuseUnknown(const QgsAbstractGeometry& geometry) {
    throw QgsProcessingException(
        QCoreApplication::translate("Shapes",
                                    "A feature is a %1, which is a kind of geometry that cannot be used. "
                                    "Turn it into polygons, lines or points with \"Convert geometry type\".")
            .arg(geometry.geometryType()));
}

Curve toCurve(const QgsCurve& curve) {
    if (const auto* compound = dynamic_cast<const QgsCompoundCurve*>(&curve)) {
        Curve sections;
        for (int k = 0; k < compound->nCurves(); ++k) {
            for (CurveSection& section : toCurve(*compound->curveAt(k)))
                sections.push_back(std::move(section));
        }
        return sections;
    }
    Curve single{{{}, dynamic_cast<const QgsCircularString*>(&curve) != nullptr}};
    if (!single.front().circular && dynamic_cast<const QgsLineString*>(&curve) == nullptr)
        refuseUnknown(curve);
    for (int k = 0, size = curve.numPoints(); k < size; ++k)
        single.front().points.push_back({curve.xAt(k), curve.yAt(k)});
    return single;
}

QgsPolylineXY toPolyline(const std::vector<Point>& points) {
    QgsPolylineXY line;
    for (const Point point : points)
        line << QgsPointXY(point.x, point.y);
    return line;
}

QgsGeometry straightPolygon(const QgsCurvePolygon& polygon, ArcSide side, double extent) {
    std::vector<Curve> curves{toCurve(*polygon.exteriorRing())};
    for (int k = 0; k < polygon.numInteriorRings(); ++k)
        curves.push_back(toCurve(*polygon.interiorRing(k)));
    QgsPolygonXY rings;
    for (const std::vector<Point>& ring : straightenPolygon(curves, side, extent))
        rings << toPolyline(ring);
    // Closes any ring that is open.
    return QgsGeometry::fromPolygonXY(rings);
}

template <typename Visit>
void forEachPart(const QgsAbstractGeometry* geometry, const Visit& visit) {
    if (geometry == nullptr || geometry->isEmpty())
        return;
    if (const auto* collection = dynamic_cast<const QgsGeometryCollection*>(geometry)) {
        for (int k = 0; k < collection->numGeometries(); ++k)
            forEachPart(collection->geometryN(k), visit);
    } else if (const auto patches = compat::patchesOf(*geometry); !patches.empty()) {
        for (const QgsPolygon* patch : patches)
            forEachPart(patch, visit);
    } else if (dynamic_cast<const QgsCurvePolygon*>(geometry) != nullptr ||
               dynamic_cast<const QgsCurve*>(geometry) != nullptr ||
               dynamic_cast<const QgsPoint*>(geometry) != nullptr) {
        visit(*geometry);
    } else {
        refuseUnknown(*geometry);
    }
}

} // namespace

std::vector<QgsGeometry> straightParts(const QgsGeometry& geometry, ArcSide side, double extent) {
    std::vector<QgsGeometry> parts;
    forEachPart(geometry.constGet(), [&](const QgsAbstractGeometry& part) {
        if (const auto* polygon = dynamic_cast<const QgsCurvePolygon*>(&part))
            parts.push_back(straightPolygon(*polygon, side, extent));
        else if (const auto* curve = dynamic_cast<const QgsCurve*>(&part))
            parts.push_back(lineThrough(straightenLine(toCurve(*curve), extent)));
        else if (const auto* point = dynamic_cast<const QgsPoint*>(&part))
            parts.push_back(QgsGeometry::fromPointXY({point->x(), point->y()}));
    });
    return parts;
}

std::vector<std::vector<Point>> linesOf(const QgsGeometry& geometry) {
    // A line is a small part of its network, so the radius of an arc sets how finely that is followed.
    constexpr double linesAcrossNetwork = 1000;
    std::vector<std::vector<Point>> lines;
    forEachPart(geometry.constGet(), [&](const QgsAbstractGeometry& part) {
        const auto* curve = dynamic_cast<const QgsCurve*>(&part);
        if (curve == nullptr)
            return;
        Curve sections = toCurve(*curve);
        lines.push_back(sections.size() == 1 && !sections.front().circular
                            ? std::move(sections.front().points)
                            : straightenLine(sections, linesAcrossNetwork * sizeOf(part.boundingBox())));
    });
    return lines;
}

QgsGeometry lineThrough(const std::vector<Point>& points) {
    return QgsGeometry::fromPolylineXY(toPolyline(points));
}

void Bounds::add(const QgsGeometry& geometry) {
    const QgsRectangle box = geometry.boundingBox();
    const QgsRectangle old = box_.value_or(box);
    box_ = QgsRectangle(std::min(old.xMinimum(), box.xMinimum()), std::min(old.yMinimum(), box.yMinimum()),
                        std::max(old.xMaximum(), box.xMaximum()), std::max(old.yMaximum(), box.yMaximum()));
}

double sizeOf(const QgsRectangle& box) {
    return std::max(box.width(), box.height());
}

bool hasPart(const QgsGeometry& geometry, compat::GeometryType type) {
    bool found = false;
    forEachPart(geometry.constGet(), [&](const QgsAbstractGeometry& part) {
        found = found || QgsWkbTypes::geometryType(part.wkbType()) == type;
    });
    return found;
}

Box toBox(const QgsRectangle& rectangle) {
    return {{rectangle.xMinimum(), rectangle.yMinimum()}, {rectangle.xMaximum(), rectangle.yMaximum()}};
}

QgsRectangle toRectangle(const Box& box) {
    return QgsRectangle(box.low.x, box.low.y, box.high.x, box.high.y);
}

Wkb toWkb(const QgsGeometry& geometry) {
    const QByteArray bytes = geometry.asWkb();
    return {bytes.begin(), bytes.end()};
}

QgsGeometry fromWkb(const Wkb& wkb) {
    QgsGeometry geometry;
    if (!wkb.empty())
        geometry.fromWkb(QByteArray(reinterpret_cast<const char*>(wkb.data()), static_cast<int>(wkb.size())));
    return geometry;
}

QgsGeometry polygonsOf(const QgsGeometry& geometry) {
    auto polygons = std::make_unique<QgsMultiPolygon>();
    forEachPart(geometry.constGet(), [&](const QgsAbstractGeometry& part) {
        if (dynamic_cast<const QgsPolygon*>(&part) != nullptr)
            polygons->addGeometry(part.clone());
    });
    return polygons->isEmpty() ? QgsGeometry() : QgsGeometry(std::move(polygons));
}

} // namespace facilitycover::plugin
