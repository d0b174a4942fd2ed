#include "travel/study_data.h"

#include <array>

namespace facilitycover {
namespace {

/// The outline touches the points' hull, grown by the margin, in so many directions.
constexpr int directions = 32;
constexpr double marginShare = 0.02;
/// For points that are all in one place: metres, or units of the plane.
constexpr double marginOfOnePlace = 100;

/// Takes points on both sides of a map's seam to one side, if that brings them closer together.
void unwrap(std::vector<Point>& points, double period) {
    std::vector<Point> moved = points;
    const double middle = boxOf(points).middle().x;
    for (Point& point : moved)
        point.x += point.x < middle ? period : 0;
    if (boxOf(moved).width() < boxOf(points).width())
        points = std::move(moved);
}

Line ringAround(const std::vector<Point>& points, double margin) {
    const Point middle = boxOf(points).middle();
    std::array<Point, directions> normals;
    std::array<double, directions> offsets{};
    for (int k = 0; k < directions; ++k) {
        normals[k] = {std::cos(2 * pi * k / directions), std::sin(2 * pi * k / directions)};
        offsets[k] = -infinity;
        for (const Point p : points)
            offsets[k] =
                std::max(offsets[k], (p.x - middle.x) * normals[k].x + (p.y - middle.y) * normals[k].y);
        offsets[k] += margin;
    }
    Line ring;
    for (int k = 0; k <= directions; ++k) {
        const int i = k % directions, j = (k + 1) % directions;
        const double turn = normals[i].x * normals[j].y - normals[i].y * normals[j].x;
        ring.push_back({middle.x + (offsets[i] * normals[j].y - offsets[j] * normals[i].y) / turn,
                        middle.y + (offsets[j] * normals[i].x - offsets[i] * normals[j].x) / turn});
    }
    return ring;
}

/// The ring's parts within one turn of the map, which ends at `east`.
std::vector<Wkb> onOneTurn(const Line& ring, double east, double period) {
    const geos::Geometry map = polygonOf(Box{{east - period, -period / 4}, {east, period / 4}}.ring());
    std::vector<Wkb> parts;
    for (const double shift : {0.0, -period, period}) {
        const geos::Geometry moved = shifted(polygonOf(ring).get(), shift);
        parts.push_back(
            geos::write(geos::own(GEOSIntersection_r(geos::context(), moved.get(), map.get())).get()));
    }
    parts.erase(std::remove_if(parts.begin(), parts.end(),
                               [](const Wkb& part) { return mapArea(geos::read(part).get()) == 0; }),
                parts.end());
    return parts;
}

} // namespace

Region outlineAround(std::vector<Point> points, const std::optional<Crs>& crs,
                     const std::function<bool()>& cancelled) {
    const double period = crs ? crs->fullTurn() : 0;
    const double east =
        boxOf(points).high.x > period / 2 ? boxOf(points).middle().x + period / 2 : period / 2;
    if (crs) {
        // Cutting the outline to the globe must not hide a point that is not on it.
        const Box box = boxOf(points);
        const auto isExtreme = [&](Point p) {
            return !box.grown(-1e-9 * box.extent()).holds(p) || box.extent() == 0;
        };
        Line extremes;
        std::copy_if(points.begin(), points.end(), std::back_inserter(extremes), isExtreme);
        const Projection check({extremes}, crs);
    }
    if (period > 0)
        unwrap(points, period);
    const double extent = boxOf(points).extent();
    const double least = marginOfOnePlace * (crs ? crs->unitsPerMetre() : 1);
    const Line ring =
        ringAround(points, crs || extent == 0 ? std::max(least, marginShare * extent) : marginShare * extent);
    if (!crs)
        return Region::inPlane({geos::write(polygonOf(ring).get())}, cancelled);
    if (period > 0)
        return Region::onGround(onOneTurn(ring, east, period), *crs, cancelled);
    try {
        return Region::onGround({geos::write(polygonOf(ring).get())}, *crs, cancelled);
    } catch (const Error&) {
        // The margin may run off a map of the world.
        const geos::Geometry line = lineOf(points);
        return Region::onGround({geos::write(geos::own(GEOSConvexHull_r(geos::context(), line.get())).get())},
                                *crs, cancelled);
    }
}

} // namespace facilitycover
