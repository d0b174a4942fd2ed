#pragma once

#include "support/crs_choice.h"

#include <facilitycover/transformation.h>

#include <qgscoordinatereferencesystem.h>
#include <qgsgeometry.h>

#include <functional>
#include <optional>

namespace facilitycover::plugin {

/// Carries geometries into another CRS and keeps them where they are on the ground: edges gain vertices
/// where they would bend, and in a geographic CRS polygons are cut at the antimeridian and closed over a
/// pole. Results are empty where the target CRS cannot show the geometry in one piece.
class Reprojection {
public:
    using PointMap = std::function<std::optional<Point>(Point)>;

    /// How far a reprojected edge may stray from the true one: less than any survey of a boundary resolves.
    static constexpr double usualStrayMetres = 0.05;

    static PointMap forwards(const Transformation& way);
    static PointMap backwards(const Transformation& way);
    /// From WGS 84 back to where `toDegrees` starts, and on from there, so that no other datum shift comes
    /// in.
    static PointMap fromDegrees(const Transformation& toDegrees, PointMap onwards);

    Reprojection(PointMap map, const QgsCoordinateReferenceSystem& target,
                 double strayMetres = usualStrayMetres);

    std::optional<Point> point(Point source) const;
    /// Takes a point, a line, a polygon or a multipolygon, with straight edges.
    std::optional<QgsGeometry> geometry(const QgsGeometry& source) const;
    /// The most by which one of a polygon's edges bends, up to `limit`; both in the target's units.
    double greatestBend(const QgsGeometry& source, double limit) const;

private:
    struct Vertex {
        QgsPointXY source;
        QgsPointXY image;
    };

    std::optional<Vertex> vertex(const QgsPointXY& source) const;
    bool appendEdge(QgsPolylineXY& images, const Vertex& from, const Vertex& to, int depth) const;
    std::optional<QgsPolylineXY> line(const QgsPolylineXY& source) const;
    std::optional<QgsGeometry> polygon(const QgsPolygonXY& source) const;
    QgsGeometry enclosedBy(QgsPolylineXY ring) const;

    PointMap map_;
    double tolerance_ = 0; ///< in the target's units
    double fullTurn_ = 0;  ///< of a geographic target; otherwise 0
};

} // namespace facilitycover::plugin
