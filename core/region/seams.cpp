#include "region/seams.h"

#include "base/cancellation.h"
#include "region/slivers.h"
#include "region/trace.h"

namespace facilitycover {
namespace {

/// The two sides of a seam are often rounded apart, as 179.99999 and -180 are.
constexpr double seamMetres = 2;
/// A step across an edge that is so many times longer on the map than the step back has crossed a tear.
constexpr double leastJump = 100;
/// As a share of an edge: how closely the end of a seam is found on it.
constexpr double finestShare = 1e-3;
/// In the frame. An edge along a pole is no longer.
constexpr double noLength = 1e-12;
/// In its widths. A shorter gap is the tip of a real notch.
constexpr double leastSliverLength = 100;
/// In metres: how far a map's scale is taken to stay the same.
constexpr double evenScale = 1000;

enum class Kind { Edge, Tear, Sliver, Pole };

/// A part of one edge of a ring.
struct Stretch {
    Kind kind = Kind::Edge;
    Point beyond = {}; ///< in the region, across a tear or a sliver
    Point from = {};
    Point to = {};
    double length = 0; ///< in slivers' widths
};

/// Gives another kind to each run of stretches that is too short, unless it is the whole ring.
void absorbShort(std::vector<Stretch>& ring, Kind kind, double leastLength, Kind other) {
    const auto isOfKind = [&](const Stretch& stretch) { return stretch.kind == kind; };
    const auto start = std::find_if_not(ring.begin(), ring.end(), isOfKind);
    if (start == ring.end())
        return;
    std::rotate(ring.begin(), start, ring.end());
    for (auto first = ring.begin(); (first = std::find_if(first, ring.end(), isOfKind)) != ring.end();) {
        const auto end = std::find_if_not(first, ring.end(), isOfKind);
        double length = 0;
        std::for_each(first, end, [&](const Stretch& stretch) { length += stretch.length; });
        for (; first != end; ++first)
            first->kind = length < leastLength ? other : kind;
    }
}

class SeamFinder {
public:
    explicit SeamFinder(const RegionData& region)
        : region_(region), shape_(region.shape), land_(geos::read(region.wkb)),
          prepared_(geos::prepare(land_.get())), gauged_(shape_.vertex(0)), gauge_(region, gauged_) {
        // The first ring is a shell, and runs clockwise on a map that mirrors the ground.
        Line shell;
        for (int k = 0; k < shape_.chains().front().last; ++k)
            shell.push_back(shape_.source(k));
        rightward_ = std::copysign(1.0, signedArea(shell));
    }

    std::vector<Stretch> follow(const Chain& ring, const std::function<bool()>& cancelled) {
        std::vector<Stretch> stretches;
        for (edge_ = ring.first; edge_ < ring.last; ++edge_) {
            if (edge_ % 16384 == 0)
                checkCancelled(cancelled);
            if (!region_.crs || distance(shape_.vertex(edge_), shape_.vertex(edge_ + 1)) > noLength)
                sort(0, 1, stretches);
            else if (distance(sourceAt(0), sourceAt(1)) > sliverWidth(0, {0, 1}))
                stretches.push_back({Kind::Pole});
        }
        absorbShort(stretches, Kind::Edge, 2, Kind::Sliver); // a sliver's blunt end
        absorbShort(stretches, Kind::Sliver, leastSliverLength, Kind::Edge);
        return stretches;
    }

private:
    Point sourceAt(double share) const {
        return share == 1 ? shape_.source(edge_ + 1)
                          : between(shape_.source(edge_), shape_.source(edge_ + 1), share);
    }

    Vec3 placeAt(double share) const {
        return region_.frame().toSurface(between(shape_.vertex(edge_), shape_.vertex(edge_ + 1), share));
    }

    double sliverWidth(double share, Point direction) {
        if (const Vec3 place = placeAt(share);
            region_.crs && distance(place, gauged_) > region_.frame().toChord(evenScale)) {
            gauged_ = place;
            gauge_ = SliverGauge(region_, place);
        }
        return gauge_.width(direction, region_.projection.extent());
    }

    /// Where the map shows the ground just outside the edge, if that is in the region and far from the edge.
    std::optional<Point> beyondTear(double share) const {
        const Frame& frame = region_.frame();
        const Vec3 &from = shape_.vertex(edge_), &to = shape_.vertex(edge_ + 1);
        const Vec3 at = placeAt(share);
        const Vec3 step =
            unit(cross(to - from, frame.normal(at))) *
            std::max(frame.toChord(seamMetres), 4 * traceTolerance * std::max(1.0, squaredNorm(at)));
        if (!shape_.contains(frame.toSurface(at + step)))
            return std::nullopt;
        const std::optional<Point> outer = region_.projection.toLayer(frame.toSurface(at + step));
        const std::optional<Point> inner = region_.projection.toLayer(frame.toSurface(at - step));
        const Point own = sourceAt(share);
        if (!outer || !inner)
            return std::nullopt;
        // Beside a pole, the step back is long too.
        const double period = region_.projection.period();
        const bool wraps = period > 0 && std::abs(outer->x - own.x) > period / 2;
        return wraps || distance(*outer, own) > leastJump * distance(*inner, own) ? outer : std::nullopt;
    }

    Stretch probe(double share) {
        if (const std::optional<Point> beyond = region_.crs ? beyondTear(share) : std::nullopt)
            return {Kind::Tear, *beyond};
        const Point from = sourceAt(0), to = sourceAt(1), at = sourceAt(share);
        const Point outward = Point{to.y - from.y, from.x - to.x} * (rightward_ / distance(from, to));
        const Point outside = at + outward * sliverWidth(share, outward);
        return {geos::intersects(prepared_, outside) ? Kind::Sliver : Kind::Edge, outside};
    }

    void sort(double from, double to, std::vector<Stretch>& stretches) {
        const double middle = (from + to) / 2;
        const Stretch found = probe(middle);
        if (to - from > 2 * finestShare &&
            (probe(from + finestShare).kind != found.kind || probe(to - finestShare).kind != found.kind)) {
            sort(from, middle, stretches);
            sort(middle, to, stretches);
        } else {
            const Point start = sourceAt(from), end = sourceAt(to);
            stretches.push_back({found.kind, found.beyond, start, end,
                                 distance(start, end) / sliverWidth(middle, sourceAt(1) - sourceAt(0))});
        }
    }

    const RegionData& region_;
    const Shape& shape_;
    geos::Geometry land_;
    geos::Prepared prepared_;
    Vec3 gauged_;
    SliverGauge gauge_;
    double rightward_ = 0; ///< 1 if the region lies to the left of its rings on the map, or else -1
    int edge_ = 0;
};

Seams findSeams(const RegionData& region, const std::function<bool()>& cancelled) {
    SeamFinder finder(region);
    Seams seams;
    for (int ring = 0; ring < sizeOf(region.shape.chains()); ++ring) {
        bool isDrawing = false;
        for (const Stretch& stretch : finder.follow(region.shape.chains()[ring], cancelled)) {
            if (stretch.kind == Kind::Edge && !isDrawing) {
                seams.edges.push_back({stretch.from});
                seams.ringsOfEdges.push_back(ring);
            }
            isDrawing = stretch.kind == Kind::Edge;
            if (isDrawing)
                seams.edges.back().push_back(stretch.to);
            else if (stretch.kind != Kind::Pole)
                seams.joins.push_back({ring, stretch.beyond});
        }
    }
    return seams;
}

} // namespace

const Seams& seamsOf(const RegionData& region, const std::function<bool()>& cancelled) {
    RegionData::Kept& kept = *region.kept;
    std::unique_lock lock(kept.mutex);
    if (!kept.seams) {
        // A thread that waited for the lock meanwhile could not be cancelled.
        lock.unlock();
        auto found = std::make_shared<const Seams>(findSeams(region, cancelled));
        lock.lock();
        if (!kept.seams)
            kept.seams = std::move(found);
    }
    return *kept.seams;
}

} // namespace facilitycover
