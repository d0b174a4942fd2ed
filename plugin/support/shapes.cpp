#include "support/shapes.h"

#include <qgscircularstring.h>
#include <qgscompoundcurve.h>
#include <qgsexception.h>
#include <qgslinestring.h>
#include <qgsmultipolygon.h>
#include <qgspolygon.h>

#include <QCoreApplication>

#include <algorithm>
#include <cmath>

namespace facilitycover::plugin {
namespace {

/// How far a straight edge may lie from its arc: the lesser of these shares of the whole and of the arc's
/// own radius. Both are well inside the one part in 10,000 by which the cover's radius may be too large.
constexpr double arcErrorOfExtent = 5e-8;
constexpr double arcErrorOfRadius = 2e-5;
/// Three points whose turn has a smaller sine than this are a straight line.
constexpr double straightSine = 1e-12;
constexpr double fullCircle = 2 * 3.14159265358979323846;

/// The arcs that are replaced by tangents instead of chords.
enum class TangentArcs { None, LeftTurns, RightTurns };

[[noreturn]] void refuseUnknown(const QgsAbstractGeometry& geometry) {
    throw QgsProcessingException(
        QCoreApplication::translate("Shapes",
                                    "A feature is a %1, which is a kind of geometry that cannot be used. "
                                    "Turn it into polygons, lines or points with \"Convert geometry type\".")
            .arg(geometry.geometryType()));
}

void appendArc(QgsPolylineXY& line, const QgsPointXY& start, const QgsPointXY& via, const QgsPointXY& end,
               TangentArcs tangents, double extent) {
    const QgsVector toVia = via - start;
    const QgsVector toEnd = end - start;
    const double turn = toVia.crossProduct(toEnd);
    const bool circle = toEnd.length() == 0 && toVia.length() > 0;
    if (!circle && !(std::abs(turn) > straightSine * toVia.length() * toEnd.length())) {
        line << via << end;
        return;
    }
    const QgsVector toCentre =
        circle ? toVia / 2
               : (toEnd.perpVector() * -(toVia * toVia) + toVia.perpVector() * (toEnd * toEnd)) / (2 * turn);
    const QgsVector spoke = -toCentre;
    const QgsVector lastSpoke = toEnd - toCentre;
    const double direction = circle || turn > 0 ? 1 : -1;
    double sweep = direction * std::atan2(spoke.crossProduct(lastSpoke), spoke * lastSpoke);
    if (sweep <= 0)
        sweep += fullCircle;

    const double whole = std::max(extent, toVia.length());
    const double error = std::min(arcErrorOfRadius, arcErrorOfExtent * whole / spoke.length());
    const int steps = std::max(2, static_cast<int>(std::ceil(sweep / std::sqrt(8 * error))));
    const double step = direction * sweep / steps;
    const auto turned = [&](double angle) {
        return spoke * std::cos(angle) + spoke.perpVector() * std::sin(angle);
    };
    if (tangents == (direction > 0 ? TangentArcs::LeftTurns : TangentArcs::RightTurns)) {
        for (int k = 0; k < steps; ++k)
            line << start + (toCentre + turned((k + 0.5) * step) / std::cos(step / 2));
    } else {
        for (int k = 1; k < steps; ++k)
            line << start + (toCentre + turned(k * step));
    }
    line << end;
}

void appendCurve(QgsPolylineXY& line, const QgsCurve& curve, TangentArcs tangents, double extent) {
    if (const auto* compound = dynamic_cast<const QgsCompoundCurve*>(&curve)) {
        for (int k = 0; k < compound->nCurves(); ++k)
            appendCurve(line, *compound->curveAt(k), tangents, extent);
        return;
    }
    const bool arcs = dynamic_cast<const QgsCircularString*>(&curve) != nullptr;
    if (!arcs && dynamic_cast<const QgsLineString*>(&curve) == nullptr)
        refuseUnknown(curve);
    const auto vertex = [&](int k) { return QgsPointXY(curve.xAt(k), curve.yAt(k)); };
    const int size = curve.numPoints();
    if (line.isEmpty() && size > 0)
        line << vertex(0);
    int next = 1;
    if (arcs) {
        for (; next + 1 < size; next += 2)
            appendArc(line, vertex(next - 1), vertex(next), vertex(next + 1), tangents, extent);
    }
    for (; next < size; ++next)
        line << vertex(next);
}

QgsPolylineXY straightLine(const QgsCurve& curve, TangentArcs tangents, double extent) {
    QgsPolylineXY line;
    appendCurve(line, curve, tangents, extent);
    return line;
}

/// Tangents go where the ring bulges away from the side that has to be kept whole.
QgsPolylineXY straightRing(const QgsCurve& ring, bool keepEnclosed, double extent) {
    QgsPolylineXY chords = straightLine(ring, TangentArcs::None, extent);
    if (!ring.hasCurvedSegments())
        return chords;
    double area = 0;
    for (int k = 2; k < chords.size(); ++k)
        area += (chords[k - 1] - chords[0]).crossProduct(chords[k] - chords[0]);
    return straightLine(ring, (area > 0) == keepEnclosed ? TangentArcs::LeftTurns : TangentArcs::RightTurns,
                        extent);
}

QgsGeometry straightPolygon(const QgsCurvePolygon& polygon, ArcSide side, double extent) {
    QgsPolygonXY rings{straightRing(*polygon.exteriorRing(), side == ArcSide::Outside, extent)};
    for (int k = 0; k < polygon.numInteriorRings(); ++k)
        rings << straightRing(*polygon.interiorRing(k), side == ArcSide::Inside, extent);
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
            parts.push_back(QgsGeometry::fromPolylineXY(straightLine(*curve, TangentArcs::None, extent)));
        else if (const auto* point = dynamic_cast<const QgsPoint*>(&part))
            parts.push_back(QgsGeometry::fromPointXY({point->x(), point->y()}));
    });
    return parts;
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
