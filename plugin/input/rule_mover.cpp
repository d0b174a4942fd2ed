#include "input/rule_mover.h"

#include "input/crossings.h"
#include "support/shapes.h"

#include <algorithm>

namespace facilitycover::plugin {
namespace {

/// A projection holds this far around the ground it was chosen for. Farther off it may turn a polygon inside
/// out, so the lines and polygons of a worldwide layer are cut there.
constexpr double surroundingsDegrees = 20;
/// Mercator has no poles.
constexpr double mercatorLimitDegrees = 85;

/// Edges are followed to this share of the regions' size, and no closer than these metres.
constexpr double strayOfSize = 1e-6;
constexpr double leastStrayMetres = 1e-3;
/// An edge that was clipped to the region in one CRS and saved in another bends away from it. One that bends
/// by more than this share of the regions' size is a long border of its own.
constexpr double greatestAccidentalBend = 1e-3;

/// In WGS 84.
QgsGeometry surroundingsOf(const QgsRectangle& extent, const Reprojection& toDegrees) {
    const QgsRectangle world(-180, -90, 180, 90);
    const auto outline = toDegrees.geometry(QgsGeometry::fromRect(extent));
    if (!outline || outline->isEmpty())
        return QgsGeometry::fromRect(world);
    QVector<QgsGeometry> boxes;
    for (const QgsGeometry& part : outline->asGeometryCollection()) {
        const QgsRectangle box = part.boundingBox();
        const QgsRectangle limits(-180, std::min(box.yMinimum(), -mercatorLimitDegrees), 180,
                                  std::max(box.yMaximum(), mercatorLimitDegrees));
        const QgsRectangle grown = box.buffered(surroundingsDegrees);
        for (const double lap : {-360.0, 0.0, 360.0}) {
            if (const QgsRectangle piece = (grown + QgsVector(lap, 0)).intersect(limits); !piece.isEmpty())
                boxes << QgsGeometry::fromRect(piece);
        }
    }
    return QgsGeometry::unaryUnion(boxes);
}

/// Only for finding the surroundings, so the datum shift does not matter.
Transformation roughlyToDegrees(const QgsCoordinateReferenceSystem& crs, const QgsRectangle& extent) {
    return Transformation::best(toCoreCrs(crs), toCoreCrs(wgs84()), toBox(extent).samples());
}

} // namespace

RuleMover::RuleMover(const QgsCoordinateReferenceSystem& source, const QgsRectangle& sourceExtent,
                     const QgsCoordinateReferenceSystem& target, const QgsRectangle& targetExtent,
                     const Transformation& toSource)
    : RuleMover(roughlyToDegrees(source, sourceExtent), Reprojection::backwards(toSource), target,
                std::clamp(strayOfSize * sizeOf(targetExtent) / unitsPerMetre(target), leastStrayMetres,
                           Reprojection::usualStrayMetres)) {
    toSource_ = Reprojection::forwards(toSource);
    greatestBend_ = greatestAccidentalBend * sizeOf(targetExtent);
    if (target.isGeographic())
        return;
    const QgsGeometry surroundings = surroundingsOf(
        targetExtent, {Reprojection::forwards(roughlyToDegrees(target, targetExtent)), wgs84()});
    const auto outline = toDegrees_.geometry(QgsGeometry::fromRect(sourceExtent));
    if (!outline || !surroundings.contains(*outline))
        surroundings_ = surroundings;
    if (!surroundings_.isNull() && !source.isGeographic())
        strayMetres_ += Reprojection::usualStrayMetres; // on the way through degrees
}

std::optional<std::vector<QgsGeometry>> RuleMover::move(const QgsGeometry& part) const {
    if (part.type() == compat::pointGeometry) {
        const auto moved = direct_.geometry(part);
        return moved ? std::vector{*moved} : std::vector<QgsGeometry>();
    }
    if (!surroundings_.isNull()) {
        const auto degrees = toDegrees_.geometry(part);
        if (!degrees)
            return std::nullopt;
        if (!surroundings_.contains(*degrees))
            return moveNearby(*degrees);
    }
    const auto moved = direct_.geometry(part);
    return moved ? std::optional(std::vector{*moved}) : std::nullopt;
}

bool RuleMover::leftOut(const std::vector<QgsFeature>& features, Point place) const {
    const std::optional<Point> source = surroundings_.isNull() ? std::nullopt : toSource_(place);
    const std::optional<Point> degrees = source ? toDegrees_.point(*source) : std::nullopt;
    if (!degrees || surroundings_.intersects(QgsGeometry::fromPointXY({degrees->x, degrees->y})))
        return false;
    const QgsGeometry point = QgsGeometry::fromPointXY({source->x, source->y});
    return std::any_of(features.begin(), features.end(), [&](const QgsFeature& feature) {
        return feature.geometry().boundingBoxIntersects(point) && feature.geometry().intersects(point);
    });
}

void RuleMover::allowFor(const QgsGeometry& polygon, Rules& rules) const {
    // The region's edge may be twice as long as the one that was clipped to it.
    const double bend = direct_.greatestBend(polygon, greatestBend_);
    rules.sliverWidth = std::max(rules.sliverWidth, 4 * bend);
    rules.clearance = std::max(rules.clearance, 1.5 * strayMetres_ * unitsPerMetre_);
}

RuleMover::RuleMover(const Transformation& toDegrees, const Reprojection::PointMap& direct,
                     const QgsCoordinateReferenceSystem& target, double strayMetres)
    : direct_(direct, target, strayMetres), toDegrees_(Reprojection::forwards(toDegrees), wgs84()),
      fromDegrees_(Reprojection::fromDegrees(toDegrees, direct), target, strayMetres),
      strayMetres_(strayMetres), unitsPerMetre_(unitsPerMetre(target)) {}

std::optional<std::vector<QgsGeometry>> RuleMover::moveNearby(const QgsGeometry& degrees) const {
    std::vector<QgsGeometry> pieces;
    for (const QgsGeometry& piece : straightParts(degrees.intersection(surroundings_), {}, 0)) {
        if (piece.type() != degrees.type())
            continue;
        const auto moved = fromDegrees_.geometry(piece);
        if (!moved)
            return std::nullopt;
        pieces.push_back(*moved);
    }
    return pieces;
}

} // namespace facilitycover::plugin
