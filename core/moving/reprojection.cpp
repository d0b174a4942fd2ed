#include <facilitycover/reprojection.h>

#include "moving/densify.h"
#include "moving/seam.h"
#include "region/overlay.h"

namespace facilitycover {
namespace {

std::optional<Wkb> carryPolygons(const GEOSGeometry* source, const Densifier& densifier, double fullTurn) {
    std::vector<geos::Geometry> parts;
    for (const GEOSGeometry* polygon : geos::members(source, GEOS_POLYGON)) {
        std::vector<Line> rings;
        for (const Line& ring : ringsOf(polygon)) {
            std::optional<Line> image = densifier.carry(ring);
            if (!image)
                return std::nullopt;
            rings.push_back(std::move(*image));
        }
        const geos::Geometry area = areaWithin(rings, fullTurn);
        for (const GEOSGeometry* part : geos::members(area.get(), GEOS_POLYGON))
            parts.push_back(geos::clone(part));
    }
    // Parts that the source's own seam had kept apart may meet in the target.
    return parts.empty() ? Wkb() : geos::write(uniteIfTouching(std::move(parts)).get());
}

} // namespace

Reprojection::Reprojection(PointMap map, const Crs& target, double strayMetres)
    : map_(std::move(map)), tolerance_(strayMetres * target.unitsPerMetre()), fullTurn_(target.fullTurn()) {}

Reprojection Reprojection::forwards(const Transformation& way, double strayMetres) {
    return {[way](Point at) { return way.forward(at); }, way.target(), strayMetres};
}

Reprojection Reprojection::backwards(const Transformation& way, double strayMetres) {
    return {[way](Point at) { return way.backward(at); }, way.source(), strayMetres};
}

Reprojection Reprojection::fromDegrees(const Transformation& toDegrees) const {
    Reprojection longer = *this;
    longer.map_ = [toDegrees, onwards = map_](Point at) {
        constexpr double lastLongitude = 180 - 1e-9; // keeps a point of the antimeridian on its side
        const auto source = toDegrees.backward({std::clamp(at.x, -lastLongitude, lastLongitude), at.y});
        return source ? onwards(*source) : source;
    };
    return longer;
}

std::optional<Point> Reprojection::point(Point source) const {
    std::optional<Point> image = map_(source);
    if (image && fullTurn_ > 0)
        image->x = std::remainder(image->x, fullTurn_);
    return image;
}

std::optional<Wkb> Reprojection::geometry(const Wkb& source) const {
    const geos::Geometry shape = source.empty() ? nullptr : geos::read(source);
    if (!shape || geos::isEmpty(shape.get()))
        return Wkb();
    const Densifier densifier(*this, tolerance_, fullTurn_);
    const int type = GEOSGeomTypeId_r(geos::context(), shape.get());
    if (type != GEOS_POINT && type != GEOS_LINESTRING)
        return carryPolygons(shape.get(), densifier, fullTurn_);
    const std::optional<Line> image = densifier.carry(geos::coordinates(shape.get()));
    if (!image)
        return std::nullopt;
    return geos::write((type == GEOS_POINT ? geos::point(image->front()) : lineOf(*image)).get());
}

void Reprojection::addBends(const Wkb& polygons, double least, BentPolygons& bent) const {
    const auto inTurnOf = [&](Point from, Point to) {
        return fullTurn_ > 0 ? Point{to.x - fullTurn_ * std::round((to.x - from.x) / fullTurn_), to.y} : to;
    };
    const geos::Geometry shape = geos::read(polygons);
    for (const Line& ring : geos::orientedRings(shape.get())) {
        std::vector<BentEdge> edges;
        std::optional<Point> from = point(ring.front());
        for (std::size_t k = 1; k < ring.size(); ++k) {
            const std::optional<Point> to = point(ring[k]),
                                       middle = point(between(ring[k], ring[k - 1], 0.5));
            if (from && middle && to) {
                const Point end = inTurnOf(*from, *to), bow = inTurnOf(*from, *middle);
                if (distance(bow, between(*from, end, 0.5)) < distance(*from, end) / 4)
                    edges.push_back({*from, end, bow, distanceToSegment(bow, *from, end)});
            }
            if (to)
                bent.corners.push_back(*to);
            from = to;
        }
        for (std::size_t k = 0, count = edges.size(); k < count; ++k) {
            BentEdge edge = edges[k];
            edge.bendAround =
                std::max({edges[(k + count - 1) % count].bend, edge.bend, edges[(k + 1) % count].bend});
            if (edge.bendAround > least)
                bent.edges.push_back(edge);
        }
    }
}

} // namespace facilitycover
