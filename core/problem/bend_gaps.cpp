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
constexpr int crackSteps = 16;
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

/// Whether the edge has drawn back from a corner that is on its straight line. The corners are sorted by x.
bool isCracked(const BentEdge& edge, const Line& corners, const geos::Prepared& excluded, double rounding) {
    // Near its ends, a corner that is on the bent edge would pass too.
    const Point from = between(edge.from, edge.to, 0.1), to = between(edge.from, edge.to, 0.9);
    const double tolerance = std::min(rounding, edge.bend / 8);
    const Box box = boxOf(Line{from, to}).grown(tolerance);
    auto corner =
        std::partition_point(corners.begin(), corners.end(), [&](Point p) { return p.x < box.low.x; });
    for (; corner != corners.end() && corner->x <= box.high.x; ++corner) {
        if (!box.holds(*corner) || distanceToSegment(*corner, from, to) >= tolerance)
            continue;
        const double along = distance(edge.from, *corner) / distance(edge.from, edge.to);
        if (!geos::intersects(excluded, withinBend(edge, along, 0.5)))
            return true;
    }
    return false;
}

/// What lies between the straight line and the bent one.
geos::Geometry crackAlong(const BentEdge& edge) {
    Line ring{edge.to, edge.from};
    for (int step = 1; step < crackSteps; ++step)
        ring.push_back(withinBend(edge, 1.0 * step / crackSteps, crackOfBend));
    ring.push_back(edge.to);
    return validPolygons(polygonOf(ring));
}

/// Finds the edges that run along the outline for most of their way past the areas, and come near excluded
/// ground.
class BorderEdges {
public:
    BorderEdges(const GEOSGeometry* areas, const GEOSGeometry* excluded)
        : box_(boxOf(areas)), outline_(geos::own(GEOSBoundary_r(geos::context(), areas))),
          preparedOutline_(geos::prepare(outline_.get())), preparedExcluded_(geos::prepare(excluded)) {}

    bool includes(Point from, Point to, double width) const {
        const auto isNear = [&](const geos::Prepared& prepared, const geos::Geometry& shape) {
            return GEOSPreparedDistanceWithin_r(geos::context(), prepared.get(), shape.get(), width) == 1;
        };
        const Box box = box_.grown(width);
        const geos::Geometry passing = geos::own(GEOSClipByRect_r(
            geos::context(), lineOf({from, to}).get(), box.low.x, box.low.y, box.high.x, box.high.y));
        if (geos::members(passing.get(), GEOS_LINESTRING).empty())
            return false;
        const Line ends = geos::coordinates(passing.get());
        const auto isAtOutline = [&](double share) {
            return isNear(preparedOutline_, geos::point(between(ends.front(), ends.back(), share)));
        };
        return isAtOutline(0.5) && (isAtOutline(0.1) || isAtOutline(0.9)) &&
               isNear(preparedExcluded_, passing);
    }

private:
    Box box_;
    geos::Geometry outline_;
    geos::Prepared preparedOutline_;
    geos::Prepared preparedExcluded_;
};

EdgesByWidth edgesAlongOutline(const GEOSGeometry* areas, const GEOSGeometry* excluded, const Bends& bends,
                               double widest, double period, const std::function<bool()>& cancelled) {
    const Box box = boxOf(areas).grown(widest);
    std::optional<BorderEdges> border; // most regions meet no bent edge
    EdgesByWidth found;
    for (const Box& copy : Vicinity{box, period}.copies()) {
        const Point shift = box.low - copy.low;
        for (const std::vector<BentEdge>* edges : {&bends.allowed.edges, &bends.excluded.edges}) {
            for (const BentEdge& edge : *edges) {
                Box own{edge.from, edge.from};
                own.add(edge.to);
                if (!copy.meets(own))
                    continue;
                checkCancelled(cancelled);
                if (!border)
                    border.emplace(areas, excluded);
                const Point from = edge.from + shift, to = edge.to + shift;
                if (const double width = std::min(stripOfBend * edge.bendAround, widest);
                    border->includes(from, to, width))
                    found.add(from, to, width, widest);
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
    Line corners = bends.excluded.corners;
    std::sort(corners.begin(), corners.end(), [](Point a, Point b) { return a.x < b.x; });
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
