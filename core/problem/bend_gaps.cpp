#include "problem/bend_gaps.h"

#include "base/cancellation.h"
#include "problem/offsets.h"
#include "region/dissolve.h"
#include "region/overlay.h"
#include "region/polygon_set.h"
#include "region/slivers.h"

#include <map>

namespace facilitycover {
namespace {

/// A crack is filled this much deeper than the bend, since an edge is not quite a parabola.
constexpr double crackOfBend = 1.2;
constexpr int edgeSteps = 16;
/// In strips' widths from the straight line. It holds a strip on the far side of the bent edge.
constexpr double stripReach = 1.35;

/// Runs of edges by the width of their gaps. Widths come in a few steps, since each costs some overlays.
class EdgesByWidth {
public:
    void add(Point from, Point to, double width, double widest) {
        std::vector<Line>& lines = runs_[std::min(std::exp2(std::ceil(2 * std::log2(width)) / 2), widest)];
        if (lines.empty() || distance(lines.back().back(), from) > 0)
            lines.push_back({from});
        lines.back().push_back(to);
    }
    auto begin() const { return runs_.begin(); }
    auto end() const { return runs_.end(); }

private:
    std::map<double, std::vector<Line>> runs_;
};

geos::Geometry within(double reach, const std::vector<Line>& lines, const std::function<bool()>& cancelled) {
    std::vector<geos::Geometry> bands;
    bands.reserve(lines.size());
    for (const Line& line : lines)
        bands.push_back(offset(lineOf(line).get(), {reach, reach}, 1, Corners::Round));
    return unite(std::move(bands), cancelled);
}

/// At a share of the way along, and a share of the depth from the straight line to the bent one.
Point withinBend(const BentEdge& edge, double along, double depth) {
    const Point sag = edge.middle - between(edge.from, edge.to, 0.5);
    return between(edge.from, edge.to, along) + sag * (4 * along * (1 - along) * depth);
}

Line sortedByX(Line points) {
    std::sort(points.begin(), points.end(), [](Point a, Point b) { return a.x < b.x; });
    return points;
}

/// Whether any point within a box passes a test. The points are sorted by x.
template <class Test>
bool anyWithin(const Box& box, const Line& points, const Test& test) {
    auto point = std::partition_point(points.begin(), points.end(), [&](Point p) { return p.x < box.low.x; });
    for (; point != points.end() && point->x <= box.high.x; ++point) {
        if (box.holds(*point) && test(*point))
            return true;
    }
    return false;
}

double shareAlong(const BentEdge& edge, Point point) {
    const Point chord = edge.to - edge.from;
    return std::clamp(dot(point - edge.from, chord) / dot(chord, chord), 0.0, 1.0);
}

/// Whether the edge has drawn back from a corner that is on its straight line. The corners are sorted by x.
bool isCracked(const BentEdge& edge, const Line& corners, const geos::Prepared& excluded, double rounding) {
    // Near its ends, a corner that is on the bent edge would pass too.
    const Point from = between(edge.from, edge.to, 0.1), to = between(edge.from, edge.to, 0.9);
    const double tolerance = std::min(rounding, edge.bend / 8);
    return anyWithin(boxOf(Line{from, to}).grown(tolerance), corners, [&](Point corner) {
        return distanceToSegment(corner, from, to) < tolerance &&
               !geos::intersects(excluded, withinBend(edge, shareAlong(edge, corner), 0.5));
    });
}

/// What lies between the straight line and the bent one.
geos::Geometry crackAlong(const BentEdge& edge) {
    Line ring{edge.to, edge.from};
    for (int step = 1; step < edgeSteps; ++step)
        ring.push_back(withinBend(edge, 1.0 * step / edgeSteps, crackOfBend));
    ring.push_back(edge.to);
    return validPolygons(polygonOf(ring));
}

/// Polygons, with their outline and its vertices at hand.
class IndexedPolygons {
public:
    explicit IndexedPolygons(const GEOSGeometry* polygons)
        : outline_(geos::own(GEOSBoundary_r(geos::context(), polygons))),
          preparedOutline_(geos::prepare(outline_.get())), prepared_(geos::prepare(polygons)) {
        for (const Line& ring : geos::orientedRings(polygons))
            vertices_.insert(vertices_.end(), ring.begin(), ring.end());
        vertices_ = sortedByX(std::move(vertices_));
    }

    bool holds(Point point) const { return geos::intersects(prepared_, point); }
    bool hasOutlineNear(Point point, double reach) const {
        return GEOSPreparedDistanceWithin_r(geos::context(), preparedOutline_.get(), geos::point(point).get(),
                                            reach) == 1;
    }
    /// On its straight line or on its bent one, which is known less exactly.
    bool hasVertexOn(const BentEdge& edge, double rounding) const {
        const Box box = boxOf(Line{edge.from, edge.to}).grown(edge.bend + rounding);
        return anyWithin(box, vertices_, [&](Point vertex) {
            const double along = shareAlong(edge, vertex);
            const double off = distance(vertex, withinBend(edge, along, 0));
            return off <= rounding ||
                   distanceToSegment(vertex, withinBend(edge, along - 0.01, 1),
                                     withinBend(edge, along + 0.01, 1)) <= rounding + 0.1 * off;
        });
    }

private:
    geos::Geometry outline_;
    geos::Prepared preparedOutline_;
    geos::Prepared prepared_;
    Line vertices_;
};

/// Tells the edges along which excluded ground was drawn up to the outline of the areas.
class BorderEdges {
public:
    BorderEdges(const GEOSGeometry* areas, const GEOSGeometry* excluded, double rounding)
        : box_(boxOf(areas)), areas_(areas), excluded_(excluded), rounding_(rounding) {}

    bool includes(const BentEdge& edge, bool isExcluded, double width) const {
        const Box box = box_.grown(width);
        const geos::Geometry passing =
            geos::own(GEOSClipByRect_r(geos::context(), lineOf({edge.from, edge.to}).get(), box.low.x,
                                       box.low.y, box.high.x, box.high.y));
        if (geos::members(passing.get(), GEOS_LINESTRING).empty())
            return false;
        const Line ends = geos::coordinates(passing.get());
        const auto at = [&](double share) { return between(ends.front(), ends.back(), share); };
        const auto follows = [&](const IndexedPolygons& polygons, double reach) {
            return polygons.hasOutlineNear(at(0.5), reach) &&
                   (polygons.hasOutlineNear(at(0.1), reach) || polygons.hasOutlineNear(at(0.9), reach));
        };
        // A strip that was drawn on purpose has no point on both of its banks.
        const IndexedPolygons& other = isExcluded ? areas_ : excluded_;
        if (!follows(areas_, width) || !(follows(other, rounding_) || other.hasVertexOn(edge, rounding_)))
            return false;
        // An exclusion that only borders the areas leaves no strip of them.
        const Point chord = edge.to - edge.from;
        const Point aside = Point{-chord.y, chord.x} * (width / distance({}, chord));
        for (int step = 1; step < edgeSteps; ++step) {
            const Point onEdge = at(1.0 * step / edgeSteps);
            for (const Point point : {onEdge + aside, onEdge - aside}) {
                if (areas_.holds(point) && excluded_.holds(point))
                    return true;
            }
        }
        return false;
    }

private:
    Box box_;
    IndexedPolygons areas_;
    IndexedPolygons excluded_;
    double rounding_;
};

EdgesByWidth edgesAlongOutline(const GEOSGeometry* areas, const GEOSGeometry* excluded, const Bends& bends,
                               double widest, double period, const std::function<bool()>& cancelled) {
    const Box box = boxOf(areas).grown(widest);
    std::optional<BorderEdges> border; // most regions meet no bent edge
    EdgesByWidth found;
    for (const Box& copy : Vicinity{box, period}.copies()) {
        for (const BentPolygons* polygons : {&bends.allowed, &bends.excluded}) {
            for (BentEdge edge : polygons->edges) {
                Box own{edge.from, edge.from};
                own.add(edge.to);
                if (!copy.meets(own))
                    continue;
                checkCancelled(cancelled);
                if (!border)
                    border.emplace(areas, excluded, bends.rounding);
                for (Point* point : {&edge.from, &edge.middle, &edge.to})
                    point->x += box.low.x - copy.low.x;
                const double width = std::min(stripOfBend * edge.bendAround, widest);
                if (border->includes(edge, polygons == &bends.excluded, width))
                    found.add(edge.from, edge.to, width, widest);
            }
        }
    }
    return found;
}

} // namespace

geos::Geometry withCracksClosed(geos::Geometry excluded, const Bends& bends,
                                const std::function<bool()>& cancelled) {
    if (bends.excluded.edges.empty())
        return excluded;
    const Line corners = sortedByX(bends.excluded.corners);
    std::vector<geos::Geometry> cracks;
    const geos::Prepared prepared = geos::prepare(excluded.get());
    for (const BentEdge& edge : bends.excluded.edges) {
        checkCancelled(cancelled);
        if (stripOfBend * edge.bend > bends.rounding && isCracked(edge, corners, prepared, bends.rounding))
            cracks.push_back(crackAlong(edge));
    }
    if (cracks.empty())
        return excluded;
    const geos::Geometry filling = unite(std::move(cracks), cancelled);
    return geos::polygonsOf(geos::own(GEOSUnion_r(geos::context(), excluded.get(), filling.get())).get());
}

geos::Geometry stripsAlongOutline(const GEOSGeometry* areas, const GEOSGeometry* excluded, const Bends& bends,
                                  double widest, double period, const std::function<bool()>& cancelled) {
    if (widest <= bends.rounding || geos::isEmpty(excluded))
        return multipolygonOf({});
    std::vector<geos::Geometry> strips;
    for (const auto& [width, lines] : edgesAlongOutline(areas, excluded, bends, widest, period, cancelled)) {
        const SliverWidths widths{width, width};
        const geos::Geometry alongEdges = within(stripReach * width, lines, cancelled);
        const geos::Geometry banks = commonGround(excluded, alongEdges.get());
        const geos::Geometry band =
            commonGround(offset(banks.get(), widths, 1.1, Corners::Round).get(), alongEdges.get());
        const geos::Geometry ground =
            difference(groundAround(lines, areas, widths, cancelled).get(), excluded);
        geos::Geometry narrow = difference(band.get(), offsetAndBack(ground.get(), widths, -0.5).get());
        const geos::Geometry solid = difference(ground.get(), narrow.get());
        const geos::Prepared preparedBand = geos::prepare(band.get());
        for (const GEOSGeometry* part : geos::members(solid.get(), GEOS_POLYGON)) {
            if (GEOSPreparedCovers_r(geos::context(), preparedBand.get(), part) == 1 && isScrap(part, widths))
                strips.push_back(offset(part, widths, 0.01, Corners::Round));
        }
        strips.push_back(std::move(narrow));
    }
    return unite(std::move(strips), cancelled);
}

} // namespace facilitycover
