/// \file
/// The areas of zones, without their polygons. Seen from a point of a site's cell, each piece of the outline
/// in the cell shades the part behind it. The zone is the cell if that point is on land, less the shades of
/// the pieces that lead out to sea, plus those of the others.

#include <facilitycover/drawing.h>

#include "base/run.h"
#include "drawing/disc.h"
#include "drawing/zone_sites.h"
#include "geometry/cell.h"
#include "region/trace.h"

namespace facilitycover {
namespace {

/// As a chord of the unit sphere. The triangles of a wider zone are too large for their rule of weights.
constexpr double widestZone = 0.1;
/// In frame units. A point that is this far from the outline's chords, which run below the surface, is
/// surely on one side of it.
constexpr double clearance = 3 * traceTolerance;
/// The zones must add up to the region within this share, in the frame.
constexpr double sumTolerance = 1e-7;

/// In squared frame units: as it is in the frame, and without the frame's stretch.
struct Area {
    double inFrame = 0;
    double onGround = 0;

    void add(const Area& other, double times = 1) {
        inFrame += times * other.inFrame;
        onGround += times * other.onGround;
    }
};

/// True area over the frame's. It is a smooth function of the sine of the latitude, which a polynomial
/// follows to 1e-10.
class Shrinkage {
public:
    explicit Shrinkage(const Frame& frame) : frame_(frame) {
        if (frame.isPlane())
            return;
        north_ = frame.normal(frame.fromLonLat({0, 90}));
        for (int k = 0; k < terms; ++k) {
            sines_[k] = std::cos(pi * (k + 0.5) / terms);
            differences_[k] = 1 / square(frame.stretchAt(std::asin(sines_[k])));
        }
        for (int order = 1; order < terms; ++order)
            for (int k = terms - 1; k >= order; --k)
                differences_[k] = (differences_[k] - differences_[k - 1]) / (sines_[k] - sines_[k - order]);
    }

    double at(const Vec3& p) const {
        if (frame_.isPlane())
            return 1;
        const double sine = dot(unit(frame_.normal(p)), north_);
        double value = 0;
        for (int k = terms - 1; k >= 0; --k)
            value = value * (sine - sines_[k]) + differences_[k];
        return value;
    }

private:
    static constexpr int terms = 8;

    const Frame& frame_;
    Vec3 north_;
    std::array<double, terms> sines_{};
    std::array<double, terms> differences_{}; ///< Newton's divided ones
};

/// Measures one zone at a time. Each thread needs its own.
class ZoneMeter {
public:
    /// The cap must be half as much again as the radius, so that the square holds the zone.
    ZoneMeter(const RegionData& region, const ZoneSites& sites, double cap, const Run& run)
        : region_(region), frame_(region.frame()), shape_(region.shape), sites_(sites), cap_(cap), run_(run),
          shrinkage_(frame_) {}

    Area areaOf(int site) {
        buildCell(site);
        chooseEye();
        sweepCell();
        Area area = shape_.contains(eye_) ? sectors_.back() : Area();
        shape_.walk([&](const Shape::Node& node) {
            const Vec3 &a = shape_.vertex(node.a), &b = shape_.vertex(node.b);
            for (const Cell::Wall& wall : walls_)
                if (std::min(wall.height(a), wall.height(b)) > node.deviation + clearance)
                    return false;
            if (node.isLeaf())
                addEdge(node, area);
            return true;
        });
        return area;
    }

private:
    /// Cuts the cell from a square that touches the surface at the site, and in which walls are straight.
    void buildCell(int site) {
        centre_ = sites_.positions[site];
        up_ = frame_.normal(centre_);
        axes_ = frame_.tangents(centre_);
        cell_.build(frame_, sites_.positions, sites_.tree, site, cap_);
        walls_ = cell_.walls();
        corners_.clear();
        for (const Point corner : {Point{-1, -1}, {1, -1}, {1, 1}, {-1, 1}})
            corners_.push_back(centre_ + axes_.along(corner.x, corner.y) * halfWidth());
        for (const Cell::Wall& wall : walls_)
            cutCorners(wall);
        for (const Vec3& out : {axes_.u, axes_.v, axes_.u * -1, axes_.v * -1}) {
            const Vec3 normal = unit(out - up_ * (halfWidth() * frame_.curvature()));
            walls_.push_back({-1, normal, dot(normal, centre_ + out * halfWidth())});
        }
    }

    /// The square lies within the cap, where the cell is exact.
    double halfWidth() const { return 0.7 * cap_; }

    void cutCorners(const Cell::Wall& wall) {
        kept_.clear();
        Vec3 from = corners_.back();
        for (const Vec3& to : corners_) {
            const double before = wall.height(from), after = wall.height(to);
            if ((before > 0) != (after > 0))
                kept_.push_back(between(from, to, before / (before - after)));
            if (after <= 0)
                kept_.push_back(to);
            from = to;
        }
        corners_.swap(kept_);
    }

    /// A site often stands on the outline.
    void chooseEye() {
        eye_ = centre_;
        for (int k = 0; k < 3 * sizeOf(corners_) && shape_.nearest(eye_, clearance).distance < infinity; ++k)
            eye_ = frame_.toSurface(between(centre_, corners_[k % corners_.size()], 0.83 / (1.1 + 0.37 * k)));
        flatEye_ = flattened(eye_);
    }

    /// Lists the corners by their bearing from the eye, with the area of the cell up to each.
    void sweepCell() {
        bearings_.clear();
        for (const Vec3& corner : corners_)
            bearings_.push_back(bearingOf(corner));
        // Corners that coincide may be in either order.
        const auto wraps = std::adjacent_find(bearings_.begin(), bearings_.end(),
                                              [](double a, double b) { return a - b > pi / 2; });
        const auto first = wraps == bearings_.end() ? 0 : wraps + 1 - bearings_.begin();
        std::rotate(bearings_.begin(), bearings_.begin() + first, bearings_.end());
        std::rotate(corners_.begin(), corners_.begin() + first, corners_.end());
        corners_.push_back(corners_.front());
        sectors_.assign(1, {});
        for (std::size_t k = 1; k < corners_.size(); ++k) {
            sectors_.push_back(sectors_.back());
            sectors_.back().add(fan(corners_[k - 1], corners_[k]));
        }
    }

    /// Where the square shows a point, as seen from the centre of the Earth.
    Vec3 flattened(const Vec3& p) const {
        const double rise = dot(p - centre_, up_);
        return centre_ + (p - centre_ - up_ * rise) * (1 / (1 + frame_.curvature() * rise));
    }

    double bearingOf(const Vec3& flat) const {
        return std::atan2(dot(flat - flatEye_, axes_.v), dot(flat - flatEye_, axes_.u));
    }

    /// The signed triangle between the eye and two points, by Van Oosterom and Strackee's formula.
    Area fan(const Vec3& from, const Vec3& to) const {
        const Vec3 a = frame_.toSurface(from), b = frame_.toSurface(to);
        const Vec3 p = frame_.normal(eye_), q = frame_.normal(a), r = frame_.normal(b);
        const double half = dot(p, cross(a - eye_, b - eye_)) / (1 + dot(p, q) + dot(q, r) + dot(r, p));
        const double bend = square(frame_.curvature());
        const double area = frame_.isPlane() ? 2 * half : 2 * std::atan(bend * half) / bend;
        const auto middle = [&](const Vec3& one, const Vec3& other) {
            return shrinkage_.at(between(one, other, 0.5));
        };
        return {area, area * (middle(eye_, a) + middle(a, b) + middle(b, eye_)) / 3};
    }

    /// The part of the cell from its first corner round to a point's bearing; negative before that corner.
    Area sectorTo(const Vec3& flat, double bearing) const {
        const auto passed = std::upper_bound(bearings_.begin(), bearings_.end(), bearing) - bearings_.begin();
        const std::size_t side = (passed > 0 ? passed : bearings_.size()) - 1;
        const Vec3 &a = corners_[side], &b = corners_[side + 1];
        const Vec3 across = cross(up_, flat - flatEye_);
        const double before = dot(across, a - flatEye_), after = dot(across, b - flatEye_);
        Area area = sectors_[side];
        if (before < after)
            area.add(fan(a, between(a, b, std::clamp(before / (before - after), 0.0, 1.0))));
        area.add(sectors_.back(), passed > 0 ? 0 : -1);
        return area;
    }

    void addEdge(const Shape::Node& edge, Area& area) {
        if (++edges_ % 16384 == 0)
            run_.poll();
        const Vec3 &a = shape_.vertex(edge.a), &b = shape_.vertex(edge.b);
        double enters = 0, leaves = 1;
        for (const Cell::Wall& wall : walls_) {
            const double start = wall.height(a), end = wall.height(b);
            if (start > 0 && end > 0)
                return;
            if (start > 0)
                enters = std::max(enters, start / (start - end));
            else if (end > 0)
                leaves = std::min(leaves, start / (start - end));
        }
        if (enters >= leaves)
            return;
        const Vec3 from = flattened(between(a, b, enters)), to = flattened(between(a, b, leaves));
        const double first = bearingOf(from), last = bearingOf(to);
        area.add(fan(from, to));
        area.add(sectorTo(from, first));
        area.add(sectorTo(to, last), -1);
        area.add(sectors_.back(), std::round((last - first) / (2 * pi)));
        area.onGround += sliverBeside(edge) * (sliverUpTo(leaves) - sliverUpTo(enters));
    }

    /// What lies between a traced edge and the edge as drawn, which is a parabola. On a small island of a
    /// wide region it counts.
    double sliverBeside(const Shape::Node& edge) const {
        if (frame_.isPlane())
            return 0;
        const Vec3 &a = shape_.vertex(edge.a), &b = shape_.vertex(edge.b);
        const Vec3 middle =
            region_.projection.toFrame(between(shape_.source(edge.a), shape_.source(edge.b), 0.5));
        const Vec3 off = middle - between(a, b, 0.5);
        const bool jumps = norm(off) > 2 * traceTolerance;
        return jumps ? 0 : 2.0 / 3 * dot(off, cross(b - a, frame_.normal(middle))) * shrinkage_.at(middle);
    }

    static double sliverUpTo(double t) { return t * t * (3 - 2 * t); }

    const RegionData& region_;
    const Frame& frame_;
    const Shape& shape_;
    const ZoneSites& sites_;
    const double cap_;
    const Run& run_;
    const Shrinkage shrinkage_;
    long long edges_ = 0;

    Cell cell_;
    Vec3 centre_;
    Vec3 up_;
    Tangents axes_;
    std::vector<Cell::Wall> walls_;
    Positions corners_; ///< in the square, anticlockwise
    Positions kept_;
    Vec3 eye_;
    Vec3 flatEye_;
    std::vector<double> bearings_;
    std::vector<Area> sectors_; ///< the last is the whole cell
};

/// Empty where the frame's cells are not the zones.
std::optional<std::vector<double>> areasOfCells(const RegionData& region, const Cover& cover, Run& run) {
    const Frame& frame = region.frame();
    const ZoneSites sites(region, cover);
    const double radius = frame.toChord(cover.radius * sites.stretch) + 2 * traceTolerance;
    if (sites.needCorrection || !(radius * frame.curvature() < widestZone))
        return std::nullopt;

    const std::vector<std::vector<int>> batches = sites.batches();
    std::vector<Area> areas(sites.positions.size());
    run.expectWork(sizeOf(batches));
    run.forEach(sizeOf(batches), [&](int batch) {
        ZoneMeter meter(region, sites, 1.5 * radius, run);
        run.poll();
        for (const int site : batches[batch])
            areas[site] = meter.areaOf(site);
        run.spendWork(1);
    });

    const double arc = frame.isPlane() ? radius : frame.angle(radius) / frame.curvature();
    const double squaredUnit = square(frame.toLength(radius) / arc);
    std::vector<double> results(cover.sites.size());
    double sum = 0;
    for (std::size_t k = 0; k < areas.size(); ++k) {
        sum += areas[k].inFrame;
        // The shades of an empty zone cancel only to rounding.
        const bool isEmpty = areas[k].inFrame < 1e-13 * radius;
        results[sites.sources[k]] = isEmpty ? 0 : std::max(0.0, areas[k].onGround) * squaredUnit;
    }
    if (!(std::abs(sum / region.shape.area() - 1) <= sumTolerance))
        return std::nullopt;
    return results;
}

} // namespace

std::vector<double> zoneAreas(const Region& region, const Cover& cover, const Pace& pace) {
    requireSites(cover);
    Run run(pace.options);
    if (std::optional<std::vector<double>> areas = areasOfCells(region.data(), cover, run))
        return std::move(*areas);
    std::vector<double> areas;
    for (const Piece& zone : drawZones(region, cover, pace))
        areas.push_back(zone.area);
    return areas;
}

} // namespace facilitycover
