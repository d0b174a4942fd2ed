/// \file
/// Each line is thinned and drawn with a nib that is a true disc on the ground, straight in the region's own
/// coordinates, so nothing is reprojected afterwards.

#include "drawing/bands.h"

#include "drawing/capsules.h"
#include "drawing/disc.h"
#include "drawing/road_lines.h"
#include "region/overlay.h"

#include <facilitycover/drawing.h>

#include <set>

namespace facilitycover {
namespace {

/// For each corner of a nib.
constexpr int discCorners = 4;
/// Halvings of a segment. Only one that jumps a projection's tear is not short by then.
constexpr int maxHalvings = 48;
/// The rounding of coordinates would crumple a narrower margin. In metres, and in the plane as a share of
/// the greatest coordinate.
constexpr double leastMetres = 1e-3;
constexpr double leastShare = 1e-12;

/// The shapes whose union is the ground around some lines.
struct Marks {
    std::vector<Capsule> capsules;
    std::vector<Site> discs;
};

/// Turns lines into marks. Use it from one thread, and keep it for as long as they are used.
class Marker {
public:
    Marker(const RegionData& region, const Box& map, double margin, Fineness fineness)
        : region_(region), sheet_(region.crs ? std::optional(Sheet(region)) : std::nullopt),
          period_(sheet_ ? sheet_->period() : 0), margin_(margin), stray_(fineness.stray()),
          nibs_(sheet_ ? &*sheet_ : nullptr, {map.low - Point{period_, 0}, map.high + Point{period_, 0}},
                margin, fineness) {
        if (period_ > 0)
            window_ = sheet_->window();
    }

    /// Where the map repeats, the part of it that is drawn on.
    const std::optional<Box>& window() const { return window_; }

    Marks marksOf(const Lines& lines, const Run& run) {
        marks_ = {};
        discPlaces_.clear();
        for (const Polyline* line : lines) {
            run.poll();
            Point last = line->front();
            for (std::size_t k = line->size() > 1 ? 1 : 0; k < line->size(); last = (*line)[k++]) {
                const Point next = following(last, (*line)[k], period_);
                follow(last, next, 0);
                if (next.x != (*line)[k].x)
                    lift();
            }
            lift();
        }
        return std::move(marks_);
    }

private:
    void follow(Point from, Point to, int depth) {
        if (stroke_.empty() || !patch_->reach.holds(to)) {
            lift();
            patch_ = &nibs_.at(from);
        }
        const Point middle = between(from, to, 0.5);
        if (patch_->nib && patch_->reach.holds(to)) {
            if (stroke_.empty())
                stroke_.push_back(from);
            stroke_.push_back(to);
        } else if (depth == maxHalvings ||
                   (!patch_->nib && apart(from, middle) + apart(middle, to) < discSpacing())) {
            addDisc(from);
            addDisc(to);
        } else {
            follow(from, middle, depth + 1);
            follow(middle, to, depth + 1);
        }
    }

    /// Ends the stroke of the present nib.
    void lift() {
        if (stroke_.empty())
            return;
        const Nib& nib = *patch_->nib;
        const Line kept = thinned(stroke_, [&](Point from, Point to, int k) {
            const Point step = to - from, offset = stroke_[k] - from;
            const double along = dot(step, step) > 0 ? dot(offset, step) / dot(step, step) : 0;
            return nib.gauge(offset - step * std::clamp(along, 0.0, 1.0)) <= stray_;
        });
        for (std::size_t k = 1; k < kept.size(); ++k)
            addCopies({kept[k - 1], kept[k], &nib});
        stroke_.clear();
    }

    void addCopies(const Capsule& capsule) {
        if (!window_) {
            marks_.capsules.push_back(capsule);
            return;
        }
        const Box box = capsule.box();
        for (auto turns = static_cast<int>(std::ceil((window_->low.x - box.high.x) / period_));
             box.low.x + turns * period_ <= window_->high.x; ++turns) {
            const Point shift{turns * period_, 0};
            marks_.capsules.push_back({capsule.from + shift, capsule.to + shift, capsule.nib});
        }
    }

    /// Where no nib fits, a line is a row of discs, whose dents are as deep as it may stray.
    double discSpacing() const { return std::sqrt(8 * stray_) * margin_; }

    double apart(Point a, Point b) const {
        return region_.frame().toLength(
            distance(region_.projection.toFrame(a), region_.projection.toFrame(b)));
    }

    /// One disc stands for all that are nearly the same, as a city's are under a margin of 1,000 km.
    void addDisc(Point centre) {
        const Vec3 place =
            region_.projection.toFrame(centre) * (2 / region_.frame().toChord(stray_ * margin_));
        if (discPlaces_.insert({std::floor(place.x), std::floor(place.y), std::floor(place.z)}).second)
            marks_.discs.push_back({centre});
    }

    const RegionData& region_;
    std::optional<Sheet> sheet_;
    double period_;
    double margin_;
    double stray_;
    Nibs nibs_;
    std::optional<Box> window_;

    Marks marks_;
    std::set<std::array<double, 3>> discPlaces_;
    const Nibs::Patch* patch_ = nullptr;
    Line stroke_;
};

Box mapOf(const RegionData& region, const std::vector<Lines>& groups) {
    Box map = region.projection.box();
    for (const Lines& lines : groups)
        for (const Polyline* line : lines)
            for (const Point point : *line)
                map.add(following(point, point, 0));
    return map;
}

double leastMarginOn(const RegionData& region, const Box& map) {
    return region.crs ? leastMetres : leastShare * std::max({-map.low.x, -map.low.y, map.high.x, map.high.y});
}

void requireDrawable(const RegionData& region, const Box& map, double margin) {
    if (!(margin >= 0) || !std::isfinite(margin))
        throw Error(Error::Cause::BadArgument, "The margin must be a number that is 0 or greater.");
    if (margin > 0 && margin < leastMarginOn(region, map))
        throw Error(Error::Cause::BadArgument, "The margin is too narrow to be drawn. Make it wider, or 0.");
}

} // namespace

double leastMargin(const RegionData& region, const Lines& lines) {
    return leastMarginOn(region, mapOf(region, {lines}));
}

bool needsDiscs(const RegionData& region, const Lines& lines, double margin, const Run& run) {
    return region.crs &&
           !Marker(region, mapOf(region, {lines}), margin, {}).marksOf(lines, run).discs.empty();
}

void drawBands(const RegionData& region, const std::vector<Lines>& groups, double margin, Fineness fineness,
               Run& run, const std::function<void(int, const GEOSGeometry*)>& use) {
    const Box map = mapOf(region, groups);
    requireDrawable(region, map, margin);
    if (margin == 0)
        return;

    Marker marker(region, map, margin, fineness);
    std::vector<Marks> marks;
    marks.reserve(groups.size());
    for (const Lines& lines : groups)
        marks.push_back(marker.marksOf(lines, run));

    run.expectWork(sizeOf(groups));
    run.forEach(sizeOf(groups), [&](int group) {
        if (groups[group].empty())
            return;
        const Marks own = std::move(marks[group]);
        geos::Geometry drawn = uniteCapsules(own.capsules, run);
        const Box box = boxOf(drawn.get());
        if (const auto& window = marker.window();
            window && (box.low.x < window->low.x || box.high.x > window->high.x)) {
            const Box strip{{window->low.x, box.low.y - box.height()},
                            {window->high.x, box.high.y + box.height()}};
            drawn =
                geos::own(GEOSIntersection_r(geos::context(), drawn.get(), polygonOf(strip.ring()).get()));
        }
        std::vector<geos::Geometry> shapes;
        shapes.push_back(std::move(drawn));
        if (!own.discs.empty()) {
            Run withoutProgress(Pace(run.options().cancelled).options);
            for (const Wkb& disc : drawDiscs(region, nullptr, own.discs, margin,
                                             discCorners * fineness.corners, withoutProgress))
                shapes.push_back(geos::read(disc));
        }
        use(group, unite(std::move(shapes), run.options().cancelled).get());
        run.spendWork(1);
    });
}

} // namespace facilitycover
