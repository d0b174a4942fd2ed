/// \file
/// Each border between two sites is drawn once, in the region's own coordinates. The borders divide the map
/// into faces, each face goes to the site nearest to it, and the faces cut the region. Neighbouring zones
/// therefore share their edges exactly.

#include <facilitycover/drawing.h>

#include "base/cancellation.h"
#include "drawing/area.h"
#include "drawing/disc.h"
#include "drawing/ground_borders.h"
#include "geometry/geodesy.h"
#include "geometry/point_tree.h"
#include "region/overlay.h"

namespace facilitycover {
namespace {

/// As shares of the region's extent: the margin of the window around it, and how far a border is continued
/// where a projection breaks it, so that it crosses the region's outline.
constexpr double windowMargin = 1.1e-3;
constexpr double overrun = 5e-3;
/// Below this stretch of the frame, its bisectors are nearer to the ground's than they are drawn.
constexpr double negligibleStretch = 1 + 5e-5;
/// Faces are found for this many sites at a time, so that a run can be cancelled in between.
constexpr int sitesPerBatch = 2000;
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

class Zoner {
public:
    Zoner(const RegionData& region, const Cover& cover, const std::function<bool()>& cancelled)
        : region_(region), frame_(region.frame()), cancelled_(cancelled), outline_(geos::read(region.wkb)),
          window_(boxOf(outline_.get()).grown(windowMargin * region.projection.extent())) {
        if (region.projection.crs())
            sheet_.emplace(region);
        keepDistinctSites(cover);
        stretch_ = region.stretchWithin(frame_.toChord(cover.radius));
        correct_ = stretch_ > negligibleStretch;
    }

    /// The index in the cover of each distinct site.
    const std::vector<int>& sources() const { return sources_; }

    /// A multipolygon for each distinct site.
    Shapes zones() {
        if (sites_.size() == 1) {
            Shapes whole;
            whole.push_back(std::move(outline_));
            return whole;
        }
        drawBorders(findBorders(frame_, sites_, cap(), cancelled_));
        if (std::optional<Shapes> quick = cutByCells())
            return std::move(*quick);
        Shapes zones = divideOutline();
        if (!areRight(zones, generalTilingTolerance))
            throw Error(Error::Cause::FailedCheck,
                        "The zones could not be drawn so that each point is in that of its nearest site. "
                        "Reproject the region to a CRS that shows it in one piece, such as EPSG:4326.");
        return zones;
    }

private:
    struct Border {
        Line line;
        std::array<int, 2> sites;
    };

    void keepDistinctSites(const Cover& cover) {
        Positions all;
        for (const Site& site : cover.sites)
            all.push_back(region_.projection.toFrame(site.position));
        const PointTree tree(all);
        std::vector<bool> repeated(all.size());
        for (int k = 0; k < sizeOf(all); ++k) {
            if (repeated[k])
                continue;
            tree.near(all[k], square(distinctSites),
                      [&](int other, const Vec3&, double) { repeated[other] = true; });
            sites_.push_back(all[k]);
            sources_.push_back(k);
        }
        tree_.build(sites_);
    }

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
        return 1.1 * (reach + tree_.nearest(anchor).distance);
    }

    void drawBorders(const Borders& borders) {
        if (!sheet_) {
            for (const Borders::Edge& edge : borders.edges)
                borders_.push_back({{frame_.toPlane(borders.junctions[edge.junctions[0]].at),
                                     frame_.toPlane(borders.junctions[edge.junctions[1]].at)},
                                    edge.sites});
            return;
        }
        const GroundBorders onGround(frame_, sites_, borders, correct_);
        for (const Borders::Edge& edge : borders.edges) {
            checkCancelled(cancelled_);
            for (Stroke& stroke : drawCurve(*sheet_, onGround.curveOf(edge))) {
                overrunBreaks(stroke);
                for (Line& line : stroke.copiesMeeting(window_, sheet_->period()))
                    borders_.push_back({std::move(line), edge.sites});
            }
        }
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
        if (!correct_)
            return tree_.nearest(at).index;
        const LonLat place = frame_.toLonLat(at);
        std::pair<double, int> best{infinity, -1};
        for (const int site : tree_.nearestFew(at, 6))
            best = std::min(best, {geodesic(place, frame_.toLonLat(sites_[site])).metres, site});
        return best.second;
    }

    Shapes uniteEach(std::vector<Shapes> faces) const {
        Shapes united;
        for (Shapes& ofSite : faces)
            united.push_back(unite(std::move(ofSite), cancelled_));
        return united;
    }

    /// Adds the faces of the sites from `first` to before `last`. Fails where a projection's seam or horizon
    /// runs through the window, since the borders then end in the open.
    bool findCells(int first, int last, std::vector<Shapes>& cells) const {
        const auto isWanted = [&](int site) { return site >= first && site < last; };
        std::vector<Line> lines{window_.ring()};
        for (const Border& border : borders_)
            if (isWanted(border.sites[0]) || isWanted(border.sites[1]))
                lines.push_back(border.line);
        Faces faces = facesBetween(lines);
        if (faces.haveLooseEndWithin(window_))
            return false;

        for (geos::Geometry& face : faces.polygons) {
            const Point inner = innerPoint(face.get());
            if (!window_.holds(inner))
                continue;
            if (sheet_ && !sheet_->trueGround(inner))
                return false;
            if (const int site = nearestSite(*inFrame(inner)); isWanted(site))
                cells[site].push_back(std::move(face));
        }
        return true;
    }

    /// The quick way: the borders divide a window around the region, and each cell cuts out its zone.
    std::optional<Shapes> cutByCells() const {
        std::vector<Shapes> cells(sites_.size());
        for (int first = 0; first < sizeOf(sites_); first += sitesPerBatch) {
            checkCancelled(cancelled_);
            if (!findCells(first, first + sitesPerBatch, cells))
                return std::nullopt;
        }
        Shapes zones;
        try {
            zones = cutOut(outline_.get(), uniteEach(std::move(cells)), cancelled_);
        } catch (const Error&) {
            return std::nullopt; // GEOS's quick clipping does not promise valid polygons
        }
        return areRight(zones, tilingTolerance) ? std::optional(std::move(zones)) : std::nullopt;
    }

    /// Whether the zones add up to the region, and each lies where its site is the nearest.
    bool areRight(const Shapes& zones, double areaTolerance) const {
        double area = 0;
        for (int site = 0; site < sizeOf(zones); ++site) {
            checkCancelled(cancelled_);
            area += mapArea(zones[site].get());
            for (const Line& ring : geos::orientedRings(zones[site].get())) {
                for (std::size_t k = 1; k < ring.size(); k += 1 + ring.size() / verticesToCheck) {
                    const std::optional<Vec3> at = inFrame(ring[k]);
                    if (at && distance(*at, sites_[site]) >
                                  tree_.nearest(*at).distance * (stretch_ + borderTolerance) + borderSlack)
                        return false;
                }
            }
        }
        return std::abs(area / mapArea(outline_.get()) - 1) <= areaTolerance;
    }

    /// The general way: the borders and the region's own outline make the faces.
    Shapes divideOutline() const {
        std::vector<Line> lines = geos::orientedRings(outline_.get());
        for (const Border& border : borders_)
            lines.push_back(border.line);
        checkCancelled(cancelled_);
        const geos::Prepared inside = geos::prepare(outline_.get());
        std::vector<Shapes> zones(sites_.size());
        for (geos::Geometry& face : facesBetween(lines).polygons) {
            checkCancelled(cancelled_);
            const Point inner = innerPoint(face.get());
            if (const std::optional<Vec3> at =
                    geos::intersects(inside, inner) ? inFrame(inner) : std::nullopt)
                zones[nearestSite(*at)].push_back(std::move(face));
        }
        return uniteEach(std::move(zones));
    }

    const RegionData& region_;
    const Frame& frame_;
    const std::function<bool()>& cancelled_;
    geos::Geometry outline_;
    Box window_;
    std::optional<Sheet> sheet_;
    double stretch_ = 1;
    bool correct_ = false;
    Positions sites_;
    std::vector<int> sources_;
    PointTree tree_;
    std::vector<Border> borders_;
};

} // namespace

std::vector<Piece> drawZones(const Region& region, const Cover& cover,
                             const std::function<bool()>& cancelled) {
    requireSites(cover);
    Zoner zoner(region.data(), cover, cancelled);
    const Shapes zones = zoner.zones();
    const AreaMeter meter(region.data(), cancelled);
    std::vector<Piece> pieces(cover.sites.size());
    for (std::size_t k = 0; k < zones.size(); ++k)
        pieces[zoner.sources()[k]] = meter.pieceOf(zones[k].get());
    return pieces;
}

} // namespace facilitycover
