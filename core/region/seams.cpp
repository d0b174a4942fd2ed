#include "region/seams.h"

#include "base/cancellation.h"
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

class SeamFinder {
public:
    explicit SeamFinder(const RegionData& region) : region_(region), shape_(region.shape) {}

    void follow(int ring, const std::function<bool()>& cancelled) {
        ring_ = ring;
        isDrawing_ = false;
        const Chain& chain = shape_.chains()[ring];
        for (edge_ = chain.first; edge_ < chain.last; ++edge_) {
            if (edge_ % 16384 == 0)
                checkCancelled(cancelled);
            if (!region_.crs)
                draw(0, 1);
            else if (distance(shape_.vertex(edge_), shape_.vertex(edge_ + 1)) > noLength)
                sort(0, 1);
            else
                isDrawing_ = false;
        }
    }

    Seams seams;

private:
    Point sourceAt(double share) const {
        return share == 1 ? shape_.source(edge_ + 1)
                          : between(shape_.source(edge_), shape_.source(edge_ + 1), share);
    }

    /// Where the map shows the ground just outside the edge, if that is in the region and far from the edge.
    std::optional<Point> beyond(double share) const {
        const Frame& frame = region_.frame();
        const Vec3 &from = shape_.vertex(edge_), &to = shape_.vertex(edge_ + 1);
        const Vec3 at = frame.toSurface(between(from, to, share));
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

    void sort(double from, double to) {
        const double middle = (from + to) / 2;
        const std::optional<Point> there = beyond(middle);
        if (to - from > 2 * finestShare && (beyond(from + finestShare).has_value() != there.has_value() ||
                                            beyond(to - finestShare).has_value() != there.has_value())) {
            sort(from, middle);
            sort(middle, to);
        } else if (there) {
            seams.joins.push_back({ring_, *there});
            isDrawing_ = false;
        } else {
            draw(from, to);
        }
    }

    void draw(double from, double to) {
        if (!isDrawing_)
            seams.edges.push_back({sourceAt(from)});
        seams.edges.back().push_back(sourceAt(to));
        isDrawing_ = true;
    }

    const RegionData& region_;
    const Shape& shape_;
    int ring_ = 0;
    int edge_ = 0;
    bool isDrawing_ = false;
};

} // namespace

Seams findSeams(const RegionData& region, const std::function<bool()>& cancelled) {
    SeamFinder finder(region);
    for (int ring = 0; ring < sizeOf(region.shape.chains()); ++ring)
        finder.follow(ring, cancelled);
    return std::move(finder.seams);
}

} // namespace facilitycover
