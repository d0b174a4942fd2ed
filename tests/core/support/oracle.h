#pragma once

#include <facilitycover/cover.h>

/// Slow measures of a cover that share no geometry with the library.
namespace facilitycover::test {

/// The distance from a point to its nearest site: a geodesic on the ground, a straight line in the plane.
double nearestDistance(const Region& region, const std::vector<Point>& sites, Point point);

/// A CRS's own ellipsoid, with no datum shift, straight from PROJ.
class OwnEllipsoid {
public:
    explicit OwnEllipsoid(const std::string& crs);
    ~OwnEllipsoid();

    /// In degrees from the CRS's own meridian.
    LonLat degreesOf(Point point) const;
    /// Takes degrees from Greenwich. Not finite outside the projection's domain.
    Point pointAt(LonLat position) const;
    double metres(Point a, Point b) const;
    bool isSphere() const;

private:
    struct Data;
    std::unique_ptr<Data> data_;
};

/// The exact radius in the plane, from every vertex, every bisector on every edge and every circumcentre.
double bruteRadius(const Region& region, const std::vector<Point>& sites);

/// The greatest distance found by sampling the outline and the interior and climbing from the best samples.
/// It is never above the radius, and seldom more than a millionth below.
double sampledRadius(const Region& region, const std::vector<Point>& sites);
double sampledRadius(const Region& region, const std::vector<Point>& sites, const OwnEllipsoid& ellipsoid);

} // namespace facilitycover::test
