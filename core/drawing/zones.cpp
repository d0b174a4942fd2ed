/// \file
/// Each border between two sites is drawn once, in the region's own coordinates. The borders divide the map
/// into faces, each face goes to the site nearest to it, and the faces cut the region. Neighbouring zones
/// therefore share their edges exactly.

#include <facilitycover/drawing.h>

#include "drawing/area.h"
#include "drawing/disc.h"
#include "drawing/ground_borders.h"
#include "drawing/zone_sites.h"
#include "geometry/geodesy.h"
#include "region/overlay.h"

#include <map>
#include <numeric>

namespace facilitycover {
namespace {

/// As shares of the region's extent: the margin of the window around it, and how far a border is continued
/// where a projection breaks it, so that it crosses the region's outline.
constexpr double windowMargin = 1.1e-3;
constexpr double overrun = 5e-3;
/// Of the progress.
constexpr double bordersShare = 0.25;
/// The zones' areas on the map must add up to the region's within this share.
constexpr double tilingTolerance = 1e-9;
constexpr double generalTilingTolerance = 1e-6;
/// A zone's vertex may be farther from its site than from the nearest by this share, and these frame units.
constexpr double borderTolerance = 1e-3;
constexpr double borderSlack = 2e-5;
/// A zone that has swallowed another has many vertices in the wrong place, so a long coast is only sampled.
constexpr std::size_t verticesToCheck = 500;

using Shapes = std::vector<geos::Geometry>;

Point continued(Point from, Point end, double length) {
    return between(from, end, 1 + length / distance(from, end));
}

/// The ring that the lines make when they are put end to end; empty unless that takes all of them.
Line ringThrough(std::vector<const Line*> lines) {
    const auto same = [](Point a, Point b) { return a.x == b.x && a.y == b.y; };
    if (lines.empty())
        return {};
    Line ring{lines.front()->front()};
    while (!lines.empty()) {
        const auto next = std::find_if(lines.begin(), lines.end(), [&](const Line* line) {
            return same(line->front(), ring.back()) || same(line->back(), ring.back());
        });
        if (next == lines.end())
            return {};
        const Line& line = **next;
        if (same(line.front(), ring.back()))
            ring.insert(ring.end(), line.begin() + 1, line.end());
        else
            ring.insert(ring.end(), line.rbegin() + 1, line.rend());
        lines.erase(next);
    }
    return ring.size() > 3 && same(ring.front(), ring.back()) ? ring : Line();
}

class Zoner {
public:
    Zoner(const RegionData& region, const ZoneSites& sites, Run& run)
        : region_(region), frame_(region.frame()), sites_(sites), run_(run),
          window_(region.projection.box().grown(windowMargin * region.projection.extent())),
          pieces_(sites.positions.size()) {
        if (region.projection.crs())
            sheet_.emplace(region);
    }

    /// A piece for each of the sites.
    std::vector<Piece> zones() {
        const geos::Geometry outline = geos::read(region_.wkb);
        if (pieces_.size() == 1)
            return {AreaMeter(region_, cancelled()).pieceOf(outline.get())};
        run_.beginStage(0, bordersShare);
        findEdges();
        run_.beginStage(bordersShare, 1);
        const auto addUp = [&](double area, double tolerance) {
            return std::abs(area / mapArea(outline.get()) - 1) <= tolerance;
        };
        if (!addUp(cutByCells(), tilingTolerance) && !addUp(divide(outline.get()), generalTilingTolerance))
            throw Error(Error::Cause::FailedCheck,
                        "The zones could not be drawn so that each point is in that of its nearest site. "
                        "Reproject the region to a CRS that shows it in one piece, such as EPSG:4326.");
        return std::move(pieces_);
    }

private:
    /// The lines of some edges, by their indices.
    using Drawn = std::map<int, std::vector<Line>>;

    const std::function<bool()>& cancelled() const { return run_.options().cancelled; }

    std::optional<Vec3> inFrame(Point point) const {
        if (!sheet_)
            return frame_.fromPlane(point);
        const std::optional<LonLat> position = sheet_->ground(point);
        return position ? std::optional(frame_.fromLonLat(*position)) : std::nullopt;
    }

    /// A distance within which all of the region, and as far as can be told all of the window, has a site.
    double cap() const {
        constexpr int probes = 8;
        const Vec3 anchor = region_.shape.vertex(0);
        double reach = region_.shape.span();
        for (int across = 0; across <= probes; ++across)
            for (int up = 0; up <= probes; ++up)
                if (const std::optional<Vec3> probe =
                        inFrame(window_.at(1.0 * across / probes, 1.0 * up / probes)))
                    reach = std::max(reach, distance(*probe, anchor));
        return 1.1 * (reach + sites_.tree.nearest(anchor).distance);
    }

    void findEdges() {
        borders_ = findBorders(frame_, sites_.positions, sites_.tree, sites_.resolution, cap(), run_);
        if (sheet_)
            onGround_.emplace(frame_, sites_.positions, borders_, sites_.needCorrection);
        edgesOf_.resize(pieces_.size());
        for (int edge = 0; edge < sizeOf(borders_.edges); ++edge)
            for (const int site : borders_.edges[edge].sites)
                edgesOf_[site].push_back(edge);
    }

    /// The lines depend on the edge alone, so two threads that draw it agree.
    std::vector<Line> linesOf(const Borders::Edge& edge) const {
        run_.poll();
        if (!sheet_ || !onGround_)
            return {{frame_.toPlane(borders_.junctions[edge.junctions[0]].at),
                     frame_.toPlane(borders_.junctions[edge.junctions[1]].at)}};
        std::vector<Line> lines;
        for (Stroke& stroke : drawCurve(*sheet_, onGround_->curveOf(edge))) {
            overrunBreaks(stroke);
            for (Line& line : stroke.copiesMeeting(window_, sheet_->period()))
                lines.push_back(std::move(line));
        }
        return lines;
    }

    void overrunBreaks(Stroke& stroke) const {
        std::vector<Stroke::Knot>& knots = stroke.knots;
        for (const bool broken : {stroke.brokenEnd, stroke.brokenStart}) {
            const Stroke::Knot last = knots.back();
            if (broken && knots.size() > 1 && distance(knots[knots.size() - 2].at, last.at) > 0)
                knots.push_back(
                    {continued(knots[knots.size() - 2].at, last.at, overrun * region_.projection.extent()),
                     last.turns});
            std::reverse(knots.begin(), knots.end());
        }
    }

    int nearestSite(const Vec3& at) const {
        if (!sites_.needCorrection)
            return sites_.tree.nearest(at).index;
        const LonLat place = frame_.toLonLat(at);
        std::pair<double, int> best{infinity, -1};
        for (const int site : sites_.tree.nearestFew(at, 6))
            best = std::min(best, {geodesic(place, frame_.toLonLat(sites_.positions[site])).metres, site});
        return best.second;
    }

    /// Most cells lie within a ring of their own borders, and need no overlay. Null for the others.
    geos::Geometry closedCell(int site, Drawn& drawn) const {
        std::vector<const Line*> lines;
        for (const int edge : edgesOf_[site]) {
            const auto [known, isNew] = drawn.try_emplace(edge);
            if (isNew)
                known->second = linesOf(borders_.edges[edge]);
            for (const Line& line : known->second)
                lines.push_back(&line);
        }
        const Line ring = ringThrough(std::move(lines));
        if (ring.empty() || !window_.holds(boxOf(ring)))
            return nullptr;
        geos::Geometry cell = polygonOf(ring);
        const std::optional<Vec3> inner =
            geos::isValid(cell.get()) ? inFrame(innerPoint(cell.get())) : std::nullopt;
        return inner && nearestSite(*inner) == site ? std::move(cell) : nullptr;
    }

    /// The part of the window that is nearest to each site. Empty where a projection's seam or horizon runs
    /// through the window, since the borders then end in the open.
    Shapes cellsOf(const std::vector<int>& batch) const {
        Drawn drawn;
        Shapes cells;
        std::map<int, Shapes> open;
        std::vector<Line> lines{window_.ring()};
        for (const int site : batch)
            if (!cells.emplace_back(closedCell(site, drawn)))
                open[site];
        if (open.empty())
            return cells;

        for (auto& [edge, own] : drawn)
            if (const auto [a, b] = borders_.edges[edge].sites; open.count(a) + open.count(b) > 0)
                std::move(own.begin(), own.end(), std::back_inserter(lines));
        Faces faces = facesBetween(lines);
        if (faces.haveLooseEndWithin(window_))
            return {};
        const std::optional<Sheet> sheet = sheet_;
        for (geos::Geometry& face : faces.polygons) {
            const Point inner = innerPoint(face.get());
            if (!window_.holds(inner))
                continue;
            if (sheet && !sheet->trueGround(inner))
                return {};
            if (const auto owner = open.find(nearestSite(*inFrame(inner))); owner != open.end())
                owner->second.push_back(std::move(face));
        }
        for (std::size_t k = 0; k < batch.size(); ++k)
            if (!cells[k])
                cells[k] = unite(std::move(open[batch[k]]), cancelled());
        return cells;
    }

    /// The quick way: the borders divide a window around the region, and each cell cuts out its zone. Returns
    /// as keep() does.
    double cutByCells() {
        const std::vector<std::vector<int>> batches = sites_.batches();
        std::vector<double> areas(batches.size(), infinity);
        std::atomic<bool> failed = false;
        run_.expectWork(sizeOf(batches));
        run_.forEach(sizeOf(batches), [&](int k) {
            const Shapes cells = failed ? Shapes() : cellsOf(batches[k]);
            try {
                if (!cells.empty())
                    areas[k] = keep(batches[k], cutOut(geos::read(region_.wkb).get(), cells, cancelled()));
            } catch (const Error&) {
                areas[k] = infinity; // GEOS's quick clipping does not promise valid polygons
            }
            if (areas[k] == infinity)
                failed = true;
            else
                run_.spendWork(1);
        });
        return std::accumulate(areas.begin(), areas.end(), 0.0);
    }

    /// The general way: the borders and the region's own outline make the faces. Returns as keep() does.
    double divide(const GEOSGeometry* outline) {
        std::vector<Line> lines = geos::orientedRings(outline);
        for (const Borders::Edge& edge : borders_.edges)
            for (Line& line : linesOf(edge))
                lines.push_back(std::move(line));
        const geos::Prepared inside = geos::prepare(outline);
        std::vector<Shapes> faces(pieces_.size());
        for (geos::Geometry& face : facesBetween(lines).polygons) {
            run_.poll();
            const Point inner = innerPoint(face.get());
            if (const std::optional<Vec3> at =
                    geos::intersects(inside, inner) ? inFrame(inner) : std::nullopt)
                faces[nearestSite(*at)].push_back(std::move(face));
        }
        Shapes zones;
        for (Shapes& ofSite : faces)
            zones.push_back(unite(std::move(ofSite), cancelled()));
        std::vector<int> all(zones.size());
        std::iota(all.begin(), all.end(), 0);
        return keep(all, zones);
    }

    bool liesNearestTo(int site, const GEOSGeometry* zone) const {
        for (const Line& ring : geos::orientedRings(zone)) {
            for (std::size_t k = 1; k < ring.size(); k += 1 + ring.size() / verticesToCheck) {
                const std::optional<Vec3> at = inFrame(ring[k]);
                if (at &&
                    distance(*at, sites_.positions[site]) >
                        sites_.tree.nearest(*at).distance * (sites_.stretch + borderTolerance) + borderSlack)
                    return false;
            }
        }
        return true;
    }

    /// Makes the sites' pieces. Returns their area on the map, or infinity if one is in the wrong place.
    double keep(const std::vector<int>& sites, const Shapes& zones) {
        const AreaMeter meter(region_, cancelled());
        double area = 0;
        for (std::size_t k = 0; k < zones.size(); ++k) {
            run_.poll();
            if (!liesNearestTo(sites[k], zones[k].get()))
                return infinity;
            area += mapArea(zones[k].get());
            pieces_[sites[k]] = meter.pieceOf(zones[k].get());
        }
        return area;
    }

    const RegionData& region_;
    const Frame& frame_;
    const ZoneSites& sites_;
    Run& run_;
    Box window_;
    std::optional<Sheet> sheet_;
    Borders borders_;
    std::optional<GroundBorders> onGround_;
    std::vector<std::vector<int>> edgesOf_; ///< each site
    std::vector<Piece> pieces_;
};

} // namespace

std::vector<Piece> drawZones(const Region& region, const Cover& cover, const Pace& pace) {
    requireSites(cover);
    Run run(pace.options);
    const ZoneSites sites(region.data(), cover);
    std::vector<Piece> zones = Zoner(region.data(), sites, run).zones();
    std::vector<Piece> pieces(cover.sites.size());
    for (std::size_t k = 0; k < zones.size(); ++k)
        pieces[sites.sources[k]] = std::move(zones[k]);
    run.advance(1);
    return pieces;
}

} // namespace facilitycover
