#pragma once

#include <facilitycover/crs.h>

#include <qgscoordinatereferencesystem.h>
#include <qgscoordinatetransformcontext.h>
#include <qgsgeometry.h>

#include <functional>
#include <optional>

namespace facilitycover::plugin {

QgsCoordinateReferenceSystem wgs84();
/// The core's view of a valid QGIS CRS. Throws Error.
Crs toCoreCrs(const QgsCoordinateReferenceSystem& crs);

/// Carries geometries into another CRS and keeps them where they are on the ground: edges gain vertices
/// where they would bend, and in a geographic CRS polygons are cut at the antimeridian and closed over a
/// pole. Results are empty where the target CRS cannot show the geometry in one piece.
class Reprojection {
public:
    using PointMap = std::function<std::optional<Point>(Point)>;

    Reprojection(PointMap map, const QgsCoordinateReferenceSystem& target);
    /// With the datum transformation by which QGIS draws the one on the other.
    Reprojection(const QgsCoordinateReferenceSystem& source, const QgsCoordinateReferenceSystem& target,
                 const QgsCoordinateTransformContext& context);

    std::optional<Point> point(Point source) const;
    /// Takes a point, a line, a polygon or a multipolygon, with straight edges.
    std::optional<QgsGeometry> geometry(const QgsGeometry& source) const;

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
