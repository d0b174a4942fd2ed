#include "input/reprojection.h"

#include "support/shapes.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace facilitycover::plugin {
namespace {

/// Enough splits to bring an edge around the Earth down to centimetres. What still bends is a tear.
constexpr int maxSplits = 40;
/// Edges are probed off centre, where an S-shaped bend does not cross its chord.
constexpr double probeAt = 0.4;

double distanceToSegment(const QgsPointXY& point, const QgsPointXY& from, const QgsPointXY& to) {
    const QgsVector along = to - from;
    const double squared = along * along;
    const double share = squared > 0 ? std::clamp((point - from) * along / squared, 0.0, 1.0) : 0;
    return (point - from - along * share).length();
}

QgsGeometry validPolygons(const QgsGeometry& geometry) {
    const QgsGeometry valid = geometry.isGeosValid() ? geometry : geometry.makeValid();
    if (valid.isNull() && !geometry.isEmpty())
        throw Error(Error::Cause::BadGeometry,
                    "A polygon could not be repaired after it was reprojected (" +
                        valid.lastError().toStdString() +
                        "). Repair its layer with \"Fix geometries\" and try again.");
    return polygonsOf(valid);
}

} // namespace

Reprojection::PointMap Reprojection::forwards(const Transformation& way) {
    return [way](Point at) { return way.forward(at); };
}

Reprojection::PointMap Reprojection::backwards(const Transformation& way) {
    return [way](Point at) { return way.backward(at); };
}

Reprojection::PointMap Reprojection::fromDegrees(const Transformation& toDegrees, PointMap onwards) {
    return [toDegrees, onwards = std::move(onwards)](Point at) {
        constexpr double lastLongitude = 180 - 1e-9; // keeps a point of the antimeridian on its side
        const auto source = toDegrees.backward({std::clamp(at.x, -lastLongitude, lastLongitude), at.y});
        return source ? onwards(*source) : source;
    };
}

Reprojection::Reprojection(PointMap map, const QgsCoordinateReferenceSystem& target, double strayMetres)
    : map_(std::move(map)), tolerance_(strayMetres * unitsPerMetre(target)),
      fullTurn_(target.isGeographic() ? toCoreCrs(target).fullTurn() : 0) {}

std::optional<Point> Reprojection::point(Point source) const {
    std::optional<Point> image = map_(source);
    if (!image || !std::isfinite(image->x) || !std::isfinite(image->y))
        return std::nullopt;
    if (fullTurn_ > 0)
        image->x = std::remainder(image->x, fullTurn_);
    return image;
}

std::optional<QgsGeometry> Reprojection::geometry(const QgsGeometry& source) const {
    if (source.type() == compat::pointGeometry) {
        const auto moved = vertex(source.asPoint());
        return moved ? std::optional(QgsGeometry::fromPointXY(moved->image)) : std::nullopt;
    }
    if (source.type() == compat::lineGeometry) {
        const auto moved = line(source.asPolyline());
        return moved ? std::optional(QgsGeometry::fromPolylineXY(*moved)) : std::nullopt;
    }
    QVector<QgsGeometry> parts;
    for (const QgsPolygonXY& part : polygonsOf(source).asMultiPolygon()) {
        const auto moved = polygon(part);
        if (!moved)
            return std::nullopt;
        if (!moved->isEmpty())
            parts << *moved;
    }
    // Parts that the source's own seam had kept apart may meet in the target.
    const QgsGeometry together = QgsGeometry::collectGeometry(parts);
    return polygonsOf(parts.size() < 2 || together.isGeosValid() ? together : QgsGeometry::unaryUnion(parts));
}

double Reprojection::greatestBend(const QgsGeometry& source, double limit) const {
    double greatest = 0;
    for (const QgsPolylineXY& ring : source.asPolygon()) {
        std::optional<Vertex> from;
        for (const QgsPointXY& corner : ring) {
            const auto to = vertex(corner);
            const auto middle = from && to ? vertex(corner + (from->source - corner) / 2) : std::nullopt;
            if (const double bend = middle ? distanceToSegment(middle->image, from->image, to->image) : 0;
                bend <= limit)
                greatest = std::max(greatest, bend);
            from = to;
        }
    }
    return greatest;
}

std::optional<Reprojection::Vertex> Reprojection::vertex(const QgsPointXY& source) const {
    const auto image = point({source.x(), source.y()});
    return image ? std::optional(Vertex{source, {image->x, image->y}}) : std::nullopt;
}

/// `images` ends with the image of `from`. Longitudes run on from there without a jump.
bool Reprojection::appendEdge(QgsPolylineXY& images, const Vertex& from, const Vertex& to, int depth) const {
    const QgsPointXY start = images.last();
    const auto continued = [&](QgsPointXY image) {
        if (fullTurn_ > 0)
            image.setX(image.x() + fullTurn_ * std::round((start.x() - image.x()) / fullTurn_));
        return image;
    };
    // Neighbours walk a shared edge in opposite directions, and must split it alike.
    const bool forward =
        std::tuple(from.source.x(), from.source.y()) < std::tuple(to.source.x(), to.source.y());
    const QgsPointXY& low = forward ? from.source : to.source;
    const QgsPointXY& high = forward ? to.source : from.source;
    const auto probe = vertex(low + (high - low) * probeAt);
    if (!probe)
        return false;

    const QgsPointXY end = continued(to.image);
    const QgsPointXY middle = continued(probe->image);
    // Across a tear the probe stays with one end, however short the edge becomes.
    const double length = start.distance(end);
    const bool torn = fullTurn_ == 0 && length > tolerance_ &&
                      std::min(middle.distance(start), middle.distance(end)) < length / 10;
    if (torn || distanceToSegment(middle, start, end) > tolerance_) {
        if (depth < maxSplits)
            return appendEdge(images, from, *probe, depth + 1) && appendEdge(images, *probe, to, depth + 1);
        if (fullTurn_ == 0)
            return false;
    }
    images << end;
    return true;
}

std::optional<QgsPolylineXY> Reprojection::line(const QgsPolylineXY& source) const {
    QgsPolylineXY images;
    std::optional<Vertex> previous;
    for (const QgsPointXY& corner : source) {
        const auto next = vertex(corner);
        if (!next || (previous && !appendEdge(images, *previous, *next, 0)))
            return std::nullopt;
        if (!previous)
            images << next->image;
        previous = next;
    }
    return images;
}

std::optional<QgsGeometry> Reprojection::polygon(const QgsPolygonXY& source) const {
    QgsPolygonXY rings;
    bool crossesSeam = false;
    for (const QgsPolylineXY& sourceRing : source) {
        // A ring of one or two points encloses nothing, and GEOS cannot take it.
        if (sourceRing.size() < 4) {
            if (rings.isEmpty())
                return QgsGeometry();
            continue;
        }
        const auto ring = line(sourceRing);
        if (!ring)
            return std::nullopt;
        const auto beyondSeam = [&](const QgsPointXY& at) { return std::abs(at.x()) >= fullTurn_ / 2; };
        crossesSeam = crossesSeam || (fullTurn_ > 0 && std::any_of(ring->begin(), ring->end(), beyondSeam));
        rings << *ring;
    }
    if (!crossesSeam)
        return validPolygons(QgsGeometry::fromPolygonXY(rings));

    QgsGeometry area = enclosedBy(rings.takeFirst());
    for (const QgsPolylineXY& hole : std::as_const(rings)) {
        if (const QgsGeometry cut = enclosedBy(hole); !cut.isNull())
            area = area.difference(cut);
    }
    return polygonsOf(area);
}

/// What a ring with running longitudes encloses, folded back between the antimeridians.
QgsGeometry Reprojection::enclosedBy(QgsPolylineXY ring) const {
    if (ring.isEmpty())
        return {};
    const double half = fullTurn_ / 2;
    if (std::abs(ring.last().x() - ring.first().x()) > half) {
        // Starting nearest to the pole keeps the closing meridians from crossing the ring.
        const auto nearest = std::max_element(ring.begin(), ring.end() - 1, [](const auto& a, const auto& b) {
            return std::abs(a.y()) < std::abs(b.y());
        });
        const int first = static_cast<int>(nearest - ring.begin());
        const QgsVector lap(ring.last().x() - ring.first().x(), 0);
        for (int k = 1; k <= first; ++k)
            ring << ring[k] + lap;
        ring.remove(0, first);
        const double pole = std::copysign(half / 2, ring.first().y());
        ring << QgsPointXY(ring.last().x(), pole) << QgsPointXY(ring.first().x(), pole);
    }
    const QgsGeometry unfolded = validPolygons(QgsGeometry::fromPolygonXY({ring}));
    if (unfolded.isNull())
        return {};
    const QgsRectangle box = unfolded.boundingBox();
    QVector<QgsGeometry> pieces;
    for (long lap = std::lround(box.xMinimum() / fullTurn_); lap <= std::lround(box.xMaximum() / fullTurn_);
         ++lap) {
        const double shift = static_cast<double>(lap) * fullTurn_;
        QgsGeometry piece = polygonsOf(unfolded.intersection(
            QgsGeometry::fromRect(QgsRectangle(shift - half, -half, shift + half, half))));
        if (piece.isNull())
            continue;
        piece.translate(-shift, 0);
        pieces << validPolygons(piece);
    }
    return polygonsOf(QgsGeometry::unaryUnion(pieces));
}

} // namespace facilitycover::plugin
