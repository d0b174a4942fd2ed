#include "support/regions.h"

#include "geometry/geodesy.h"
#include "region/figures.h"

#include <QtGlobal>

#include <sstream>

namespace facilitycover::test {

Wkb wkbOf(const std::string& wkt) {
    GEOSWKTReader* reader = GEOSWKTReader_create_r(geos::context());
    GEOSGeometry* geometry = GEOSWKTReader_read_r(geos::context(), reader, wkt.c_str());
    GEOSWKTReader_destroy_r(geos::context(), reader);
    return geos::write(geos::own(geometry).get());
}

Region inPlane(const std::string& wkt) {
    return Region::inPlane({wkbOf(wkt)});
}

Region onGround(const std::string& wkt, const std::string& crs) {
    return Region::onGround({wkbOf(wkt)}, Crs(crs));
}

std::string randomLand(Random random, Point centre, double size) {
    const auto ring = [&](Point middle, double inner, double outer, int vertices) {
        std::ostringstream text;
        text.precision(17);
        std::string first;
        for (int k = 0; k < vertices; ++k) {
            const double angle = 2 * pi * (k + random.uniform(0, 0.4)) / vertices;
            const double reach = random.uniform(inner, outer);
            text << centre.x + size * (middle.x + reach * std::cos(angle)) << ' '
                 << centre.y + size * (middle.y + reach * std::sin(angle));
            first = k == 0 ? text.str() : first;
            text << ',';
        }
        return '(' + text.str() + first + ')';
    };
    std::string wkt = "MULTIPOLYGON((" + ring({}, 0.3, 0.75, 8 + random.below(16));
    wkt += ',' + ring({}, 0.05, 0.2, 5);
    wkt += "),(" + ring({0.8, 0.8}, 0.02, 0.2, 4);
    return wkt + "),(" + ring({-0.9, 0.6}, 0.001, 0.02, 3) + "))";
}

std::vector<Point> randomPoints(Random& random, int count, Point centre, double size) {
    std::vector<Point> points(count);
    for (Point& point : points)
        point = {centre.x + size * random.uniform(-1, 1), centre.y + size * random.uniform(-1, 1)};
    return points;
}

Wkb fieldOn(const Crs& map, double azimuth, double from, double to) {
    Line ring;
    for (const Point corner : Box{{from, -500}, {to, 500}}.ring()) {
        const Geodesic way{std::hypot(corner.x, corner.y), azimuth + std::atan2(corner.y, corner.x) / degree};
        ring.push_back(map.fromLonLat(travel({60, 70}, way)).value());
    }
    return geos::write(polygonOf(ring).get());
}

std::vector<Point> pointsWithin(const Region& region, int count, Random& random) {
    const geos::Geometry outline = geos::read(region.wkb());
    const geos::Prepared prepared = geos::prepare(outline.get());
    const std::vector<const GEOSGeometry*> parts = geos::members(outline.get(), GEOS_POLYGON);
    std::vector<Point> points;
    while (sizeOf(points) < count) {
        const Box box = boxOf(parts[random.below(sizeOf(parts))]);
        const double across = random.uniform();
        if (const Point point = box.at(across, random.uniform()); geos::intersects(prepared, point))
            points.push_back(point);
    }
    return points;
}

int caseCount(int usual) {
    return qEnvironmentVariableIsSet("CASES") ? qEnvironmentVariableIntValue("CASES") : usual;
}

Options quick() {
    Options options;
    options.effort = Effort::Quick;
    options.threads = 1;
    options.proveBound = false;
    return options;
}

Rules anywhere() {
    Rules rules;
    rules.placement = Placement::Anywhere;
    return rules;
}

bool holds(const Wkb& geometry, Point point) {
    return GEOSIntersects_r(geos::context(), geos::read(geometry).get(), geos::point(point).get()) == 1;
}

std::vector<Point> positionsOf(const Cover& cover) {
    std::vector<Point> positions;
    for (const Site& site : cover.sites)
        positions.push_back(site.position);
    return positions;
}

bool sameSites(const Cover& a, const Cover& b) {
    return std::equal(a.sites.begin(), a.sites.end(), b.sites.begin(), b.sites.end(),
                      [](const Site& p, const Site& q) {
                          return p.position.x == q.position.x && p.position.y == q.position.y;
                      });
}

} // namespace facilitycover::test
