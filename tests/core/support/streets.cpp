#include "support/streets.h"

#include "support/regions.h"

#include <QString>

namespace facilitycover::test {

Street along(double from, double to, double y, const RoadTraits& traits) {
    return {{{from, y}, {to, y}}, traits};
}

Wkb boxOf(double west, double south, double east, double north) {
    return wkbOf(QString::asprintf("POLYGON((%.12g %.12g,%.12g %.12g,%.12g %.12g,%.12g %.12g,%.12g %.12g))",
                                   west, south, east, south, east, north, west, north, west, south)
                     .toStdString());
}

std::vector<Street> gridAt(Point corner, double size, int side) {
    Random random(7);
    std::vector<Point> nodes;
    for (int k = 0; k < side * side; ++k) {
        const int row = k / side;
        const double x = corner.x + size * (k % side + random.uniform(-0.3, 0.3)) / side;
        nodes.push_back({std::remainder(x, 360), corner.y + size * (row + random.uniform(-0.3, 0.3)) / side});
    }
    std::vector<Street> streets;
    for (int k = 0; k < side * side; ++k) {
        for (const int next : {k % side + 1 < side ? k + 1 : k, k + side < side * side ? k + side : k}) {
            if (next > k)
                streets.push_back(
                    {{nodes[k], nodes[next]}, {random.uniform(20, 80), {}, true, random.chance(0.7)}});
        }
    }
    return streets;
}

Study onEarth(const std::vector<Street>& streets, const std::string& crs, const RoadOptions& options,
              Scope scope) {
    scope.crs = Crs(crs);
    scope.roads = Network::onGround(linesOf(streets), *scope.crs, options);
    return Study(scope);
}

} // namespace facilitycover::test
