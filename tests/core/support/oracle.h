#pragma once

#include <facilitycover/cover.h>

/// Slow measures of a cover that share no geometry with the library.
namespace facilitycover::test {

/// The distance from a point to its nearest site: a geodesic on the ground, a straight line in the plane.
double nearestDistance(const Region& region, const std::vector<Point>& sites, Point point);

/// The exact radius in the plane, from every vertex, every bisector on every edge and every circumcentre.
double bruteRadius(const Region& region, const std::vector<Point>& sites);

/// The greatest distance found by sampling the outline and the interior and climbing from the best samples.
/// It is never above the radius, and seldom more than a millionth below.
double sampledRadius(const Region& region, const std::vector<Point>& sites);

} // namespace facilitycover::test
