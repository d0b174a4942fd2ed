#include "presentation/map_view.h"

#include "presentation/readable.h"

#include <QtMath>

#include <algorithm>
#include <cmath>

namespace facilitycover {
namespace {

constexpr double equatorialRadius = 6378137;
constexpr double flattening = 1 / 298.257223563;
constexpr double metresPerDegree = 111195;
/// Farther from its centre, the azimuthal projection distorts more than a world map does.
constexpr double azimuthalReach = 105 * metresPerDegree;

constexpr double mapMargin = 28;
constexpr double leastHeight = 240;
constexpr double greatestHeight = 680;
constexpr double longestScaleBar = 160;
constexpr double finestStep = 0.8; ///< pixels
/// A disc of fewer pixels is round in any of the projections that have a scale.
constexpr double roundDiscPixels = 24;

QPointF meanDirection(const Sketch& rings, const QPolygonF& centres) {
    double x = 0, y = 0, z = 0;
    const auto add = [&](const QPolygonF& positions) {
        for (const QPointF& position : positions) {
            const double lon = qDegreesToRadians(position.x()), lat = qDegreesToRadians(position.y());
            x += std::cos(lat) * std::cos(lon);
            y += std::cos(lat) * std::sin(lon);
            z += std::sin(lat);
        }
    };
    std::for_each(rings.begin(), rings.end(), add);
    add(centres);
    return {qRadiansToDegrees(std::atan2(y, x)), qRadiansToDegrees(std::atan2(z, std::hypot(x, y)))};
}

} // namespace

MapView::MapView(bool onGround, const Sketch& rings, const QPolygonF& centres, double radius,
                 const Headway& headway) {
    geod_init(&ellipsoid_, equatorialRadius, flattening);
    if (onGround)
        chooseProjection(rings, centres, radius);

    QPolygonF shown;
    if (projection_ == Projection::World) {
        shown << QPointF(-180, -90) << QPointF(180, 90);
    } else {
        for (const QPolygonF& ring : rings)
            for (const QPointF& position : ring)
                shown << projected(position);
        double done = 0;
        for (const QPointF& centre : centres) {
            headway(++done / static_cast<double>(centres.size()));
            for (const QPointF& position : circle(centre, radius, centres.size() > 500 ? 4 : 24))
                shown << projected(position);
        }
    }
    const QRectF box = shown.boundingRect();
    const double margins = projection_ == Projection::World ? 0 : 2 * mapMargin;
    const double unitsPerPixel =
        std::max(box.width() / (width - margins), box.height() / (greatestHeight - margins));
    scale_ = unitsPerPixel > 0 ? 1 / unitsPerPixel : 1;
    height_ = std::max(leastHeight, box.height() * scale_ + margins);
    middle_ = box.center();
}

void MapView::chooseProjection(const Sketch& rings, const QPolygonF& centres, double radius) {
    centre_ = meanDirection(rings, centres);
    const auto within = [&](const QPolygonF& positions, double reach) {
        return std::all_of(positions.begin(), positions.end(),
                           [&](QPointF position) { return groundDistance(centre_, position) < reach; });
    };
    const bool fits = within(centres, azimuthalReach - radius) &&
                      std::all_of(rings.begin(), rings.end(),
                                  [&](const QPolygonF& ring) { return within(ring, azimuthalReach); });
    projection_ = fits ? Projection::Azimuthal : Projection::World;
}

double MapView::groundDistance(QPointF from, QPointF to) const {
    double distance = 0;
    geod_inverse(&ellipsoid_, from.y(), from.x(), to.y(), to.x(), &distance, nullptr, nullptr);
    return distance;
}

QPointF MapView::projected(QPointF position) const {
    if (projection_ == Projection::Plane)
        return position;
    if (projection_ == Projection::World)
        return {std::remainder(position.x(), 360), position.y()};
    double distance = 0, azimuth = 0;
    geod_inverse(&ellipsoid_, centre_.y(), centre_.x(), position.y(), position.x(), &distance, &azimuth,
                 nullptr);
    return distance * QPointF(std::sin(qDegreesToRadians(azimuth)), std::cos(qDegreesToRadians(azimuth)));
}

QPointF MapView::toPixel(QPointF projectedPosition) const {
    const QPointF offset = (projectedPosition - middle_) * scale_;
    return {width / 2 + offset.x(), height_ / 2 - offset.y()};
}

QPointF MapView::pixel(QPointF position) const {
    return toPixel(projected(position));
}

double MapView::pixels(double distance) const {
    return distance * scale_ / (projection_ == Projection::World ? metresPerDegree : 1);
}

QPolygonF MapView::circle(QPointF centre, double radius, int vertices) const {
    QPolygonF ring(vertices);
    for (int i = 0; i < vertices; ++i) {
        const double azimuth = 360.0 * i / vertices, angle = qDegreesToRadians(azimuth);
        if (projection_ == Projection::Plane)
            ring[i] = centre + radius * QPointF(std::sin(angle), std::cos(angle));
        else
            geod_direct(&ellipsoid_, centre.y(), centre.x(), azimuth, radius, &ring[i].ry(), &ring[i].rx(),
                        nullptr);
    }
    return ring;
}

QString MapView::ringPath(const QPolygonF& projectedRing) const {
    QPolygonF ring;
    for (const QPointF& vertex : projectedRing)
        ring << toPixel(vertex);
    if (ring.isEmpty() || ring.boundingRect().right() <= 0 || ring.boundingRect().left() >= width)
        return {};
    QString data;
    for (const QPointF& vertex : thinned(ring, finestStep))
        data += (data.isEmpty() ? 'M' : ' ') + svgNumber(vertex.x()) + ' ' + svgNumber(vertex.y());
    return data + 'z';
}

/// Lets the ring run on past the map's edge, and repeats it a turn to either side.
QString MapView::worldPath(const QPolygonF& ring, double enclosedPole) const {
    if (ring.isEmpty())
        return {};
    QPolygonF unwrapped;
    unwrapped << projected(ring.first());
    for (int i = 1; i <= ring.size(); ++i) {
        const QPointF next = ring[i % ring.size()];
        const double lon = unwrapped.last().x();
        unwrapped << QPointF(lon + std::remainder(next.x() - lon, 360), next.y());
    }
    const double winding = unwrapped.last().x() - unwrapped.first().x();
    if (std::abs(winding) < 180)
        return ringPath(unwrapped.translated(-360, 0)) + ringPath(unwrapped) +
               ringPath(unwrapped.translated(360, 0));
    QPolygonF cap = unwrapped.translated(-2 * winding, 0) + unwrapped.translated(-winding, 0) + unwrapped +
                    unwrapped.translated(winding, 0);
    cap << QPointF(cap.last().x(), enclosedPole) << QPointF(cap.first().x(), enclosedPole);
    return ringPath(cap);
}

QString MapView::path(const Sketch& rings) const {
    QString data;
    for (QPolygonF ring : rings) {
        if (projection_ == Projection::World) {
            data += worldPath(ring, std::copysign(90.0, ring.boundingRect().center().y()));
            continue;
        }
        for (QPointF& position : ring)
            position = projected(position);
        data += ringPath(ring);
    }
    return data;
}

Html MapView::disc(QPointF centre, double radius) const {
    const double size = pixels(radius);
    if (projection_ == Projection::Plane ||
        (projection_ == Projection::Azimuthal && size < roundDiscPixels)) {
        const QPointF at = pixel(centre);
        return element("circle",
                       {{"cx", svgNumber(at.x())}, {"cy", svgNumber(at.y())}, {"r", svgNumber(size)}});
    }
    const QPolygonF ring = circle(centre, radius, std::clamp(static_cast<int>(size), 24, 180));
    if (projection_ == Projection::Azimuthal)
        return element("path", {{"d", path({ring})}});

    const bool holdsNorth = groundDistance(centre, {0, 90}) < radius;
    const bool holdsSouth = groundDistance(centre, {0, -90}) < radius;
    const QString wholeMap = holdsNorth && holdsSouth ? ringPath(QRectF(-181, -91, 362, 182)) : QString();
    return element("path", {{"d", wholeMap + worldPath(ring, holdsNorth ? 90 : -90)}});
}

Html MapView::scaleBar() const {
    if (projection_ == Projection::World)
        return {};
    const double length = roundStepBelow(longestScaleBar / scale_);
    const double y = height_ - 12;
    const QString bar = "M14 " + svgNumber(y - 5) + "v5h" + svgNumber(length * scale_) + "v-5";
    return element("path", {{"class", "scale"}, {"d", bar}}) +
           element("text", {{"x", "20"}, {"y", svgNumber(y - 6)}},
                   readableCost(length, projection_ == Projection::Plane ? Unit::Layer : Unit::Metres));
}

} // namespace facilitycover
