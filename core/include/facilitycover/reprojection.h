#pragma once

#include <facilitycover/bent_edge.h>
#include <facilitycover/transformation.h>

#include <functional>
#include <optional>
#include <vector>

namespace facilitycover {

/// Carries geometries into another CRS and keeps them where they are on the ground: edges gain vertices
/// where they would bend, and in a geographic CRS polygons are cut at the antimeridian and closed over a
/// pole. Results are empty where the target CRS cannot show the geometry in one piece. Safe to share between
/// threads.
///
///     const std::optional<Wkb> inDegrees = Reprojection::forwards(toDegrees).geometry(zone.shape);
class Reprojection {
public:
    /// How far a reprojected edge may stray from the true one: less than any survey of a boundary resolves.
    static constexpr double usualStrayMetres = 0.05;

    static Reprojection forwards(const Transformation& way, double strayMetres = usualStrayMetres);
    static Reprojection backwards(const Transformation& way, double strayMetres = usualStrayMetres);
    /// To the same target from WGS 84, by way of this one's source, so that no other datum shift comes in.
    /// `toDegrees` starts at that source.
    Reprojection fromDegrees(const Transformation& toDegrees) const;

    std::optional<Point> point(Point source) const;
    /// Takes a point, a line, a polygon or a multipolygon. Polygons come back as a valid multipolygon, or as
    /// no bytes when they have no area. Throws Error.
    std::optional<Wkb> geometry(const Wkb& source) const;
    /// Adds the corners of some polygons, and the edges around which one bends by more than `least`, in the
    /// target's units. Edges that cross a tear of the map are left out.
    void addBends(const Wkb& polygons, double least, BentPolygons& bent) const;

private:
    using PointMap = std::function<std::optional<Point>(Point)>;
    Reprojection(PointMap map, const Crs& target, double strayMetres);

    PointMap map_;
    double tolerance_; ///< in the target's units
    double fullTurn_;
};

} // namespace facilitycover
