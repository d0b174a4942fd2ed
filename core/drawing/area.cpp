#include "drawing/area.h"

#include "base/cancellation.h"
#include "geometry/geodesy.h"

namespace facilitycover {
namespace {

/// In radians. An edge shorter than the first is as good as a geodesic, and one shorter than the second, if
/// it bends little, as good as a parabola.
constexpr double straightEdge = 2e-5;
constexpr double parabolicEdge = 5e-3;
constexpr double parabolicBend = 0.01;
/// An edge longer than this share of the region on the map may go far even though its ends are close.
constexpr double longOnMap = 1.0 / 16;
constexpr int maxEdgeDivisions = 16;
constexpr std::size_t verticesPerPoll = 16384;

/// Proportional to the area between the equator and a latitude. The series is exact to 1e-13.
double zonalArea(double sinLatitude) {
    const double x = wgs84SquaredEccentricity * square(sinLatitude);
    return sinLatitude * (1 + x * (2.0 / 3 + x * (3.0 / 5 + x * (4.0 / 7 + x * (5.0 / 9 + x * 6.0 / 11)))));
}

Vec3 authalicDirection(LonLat position) {
    const double up = zonalArea(std::sin(position.lat * degree)) / zonalArea(1);
    const double across = std::sqrt(std::max(0.0, (1 - up) * (1 + up)));
    return {across * std::cos(position.lon * degree), across * std::sin(position.lon * degree), up};
}

/// The signed solid angle of a triangle, by Van Oosterom and Strackee's formula.
double triangle(const Vec3& a, const Vec3& b, const Vec3& c) {
    return 2 * std::atan2(dot(a, cross(b - a, c - a)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
}

/// Of some places spread over the Earth, the one farthest from all of the directions.
LonLat farthestFrom(const Positions& directions) {
    LonLat best;
    double least = infinity;
    for (const double lat : {-55.0, -19.0, 17.0, 53.0}) {
        for (int lon = -163; lon < 180; lon += 60) {
            const LonLat place{1.0 * lon, lat};
            const Vec3 direction = authalicDirection(place);
            double closeness = -1;
            for (const Vec3& other : directions)
                closeness = std::max(closeness, dot(direction, other));
            if (closeness < least) {
                least = closeness;
                best = place;
            }
        }
    }
    return best;
}

} // namespace

AreaMeter::AreaMeter(const RegionData& region, const std::function<bool()>& cancelled)
    : region_(region), cancelled_(cancelled) {
    if (region.projection.crs())
        sheet_.emplace(region);
}

AreaMeter::Station AreaMeter::station(Point at) const {
    // A point computed on the very edge of a projection's domain may be rounded to just outside it.
    constexpr double hair = 1e-9;
    std::optional<LonLat> position = sheet_->ground(at);
    if (!position)
        position = region_.projection.toLonLat(between(at, sheet_->window().middle(), hair));
    return {at, authalicDirection(*position)};
}

std::vector<AreaMeter::Station> AreaMeter::stations(const Line& ring) const {
    const double longest = longOnMap * region_.projection.extent();
    std::vector<Station> result{station(ring.front())};
    for (std::size_t k = 1; k < ring.size(); ++k) {
        if (k % verticesPerPoll == 1)
            checkCancelled(cancelled_);
        const int parts = 1 + static_cast<int>(distance(ring[k - 1], ring[k]) / longest);
        for (int part = 1; part <= parts; ++part)
            result.push_back(station(between(ring[k - 1], ring[k], 1.0 * part / parts)));
    }
    return result;
}

/// The solid angle that an edge sweeps as seen from the apex.
double AreaMeter::sweep(const Vec3& apex, const Station& from, const Station& to, int depth) const {
    const double length = distance(from.direction, to.direction);
    if (length < straightEdge)
        return triangle(apex, from.direction, to.direction);
    const Station middle = station(between(from.at, to.at, 0.5));
    const double bend = distance(middle.direction, (from.direction + to.direction) * 0.5);
    if (depth < maxEdgeDivisions && (length > parabolicEdge || bend > parabolicBend * length))
        return sweep(apex, from, middle, depth + 1) + sweep(apex, middle, to, depth + 1);
    // Archimedes: a parabola's segment is 4/3 of its greatest triangle.
    return triangle(apex, from.direction, to.direction) +
           4.0 / 3 * triangle(from.direction, middle.direction, to.direction);
}

bool AreaMeter::holds(const GEOSGeometry* polygon, LonLat position) const {
    const std::optional<Point> point = region_.projection.toLayer(position);
    const std::optional<LonLat> back = point ? sheet_->ground(*point) : std::nullopt;
    return back && roughMetres(*back, position) < leastTear &&
           geos::intersects(geos::prepare(polygon), *point);
}

/// Sums the triangles from an apex to the edges. That gives the polygon, or the rest of the sphere when the
/// polygon holds the apex's antipode.
double AreaMeter::solidAngle(const GEOSGeometry* polygon) const {
    std::vector<std::vector<Station>> rings;
    Positions outline;
    for (const Line& ring : geos::orientedRings(polygon)) {
        rings.push_back(stations(ring));
        for (const Station& vertex : rings.back())
            outline.push_back(vertex.direction);
    }

    Vec3 apex = station(innerPoint(polygon)).direction;
    bool holdsAntipode = false;
    if (std::any_of(outline.begin(), outline.end(),
                    [&](const Vec3& vertex) { return dot(vertex, apex) < 0.5; })) {
        const LonLat antipode = farthestFrom(outline);
        apex = authalicDirection(antipode) * -1;
        holdsAntipode = holds(polygon, antipode);
    }
    double sum = 0;
    for (const std::vector<Station>& ring : rings) {
        for (std::size_t k = 1; k < ring.size(); ++k) {
            if (k % verticesPerPoll == 0)
                checkCancelled(cancelled_);
            sum += sweep(apex, ring[k - 1], ring[k], 0);
        }
    }
    return holdsAntipode ? 4 * pi - std::abs(sum) : std::abs(sum);
}

double AreaMeter::areaOf(const GEOSGeometry* polygons) const {
    if (!sheet_)
        return mapArea(polygons);
    double angle = 0;
    for (const GEOSGeometry* polygon : geos::members(polygons, GEOS_POLYGON))
        angle += solidAngle(polygon);
    return angle * square(wgs84Radius) * (1 - wgs84SquaredEccentricity) * zonalArea(1);
}

Piece AreaMeter::pieceOf(const GEOSGeometry* polygons) const {
    if (geos::isEmpty(polygons))
        return {};
    return {geos::write(geos::polygonsOf(polygons).get()), areaOf(polygons)};
}

std::vector<Piece> AreaMeter::connectedPieces(const GEOSGeometry* polygons) const {
    std::vector<Piece> pieces;
    for (const GEOSGeometry* polygon : geos::members(polygons, GEOS_POLYGON))
        pieces.push_back(pieceOf(polygon));
    std::stable_sort(pieces.begin(), pieces.end(),
                     [](const Piece& a, const Piece& b) { return a.area > b.area; });
    return pieces;
}

} // namespace facilitycover
