#pragma once

#include "presentation/headway.h"
#include "presentation/html.h"
#include "presentation/sketch.h"

#include <geodesic.h>

namespace facilitycover {

/// Projects sketches on an SVG picture. The ground is drawn azimuthal equidistant around its own centre, so
/// that the antimeridian and the poles are places like any other, or as a world map when it is too wide.
class MapView {
public:
    static constexpr double width = 960;

    /// Fits the rings, and a disc of `radius` around each centre.
    MapView(bool onGround, const Sketch& rings, const QPolygonF& centres, double radius,
            const Headway& headway = unwatched);

    double height() const { return height_; }
    bool isWorld() const { return projection_ == Projection::World; }
    QPointF pixel(QPointF position) const;
    /// About how many pixels a distance takes.
    double pixels(double distance) const;

    /// The data of an SVG path. A ring that is smaller than a pixel becomes a dot.
    QString path(const Sketch& rings) const;
    Html disc(QPointF centre, double radius) const;
    /// Nothing on a world map, which has no single scale.
    Html scaleBar() const;

private:
    enum class Projection { Plane, Azimuthal, World };

    void chooseProjection(const Sketch& rings, const QPolygonF& centres, double radius);
    QPointF projected(QPointF position) const;
    QPointF toPixel(QPointF projectedPosition) const;
    QPolygonF circle(QPointF centre, double radius, int vertices) const;
    double groundDistance(QPointF from, QPointF to) const;
    QString ringPath(const QPolygonF& projectedRing) const;
    QString worldPath(const QPolygonF& ring, double enclosedPole) const;

    Projection projection_ = Projection::Plane;
    geod_geodesic ellipsoid_{};
    QPointF centre_; ///< of the azimuthal projection
    QPointF middle_; ///< of the picture, projected
    double scale_ = 1;
    double height_ = 0;
};

} // namespace facilitycover
