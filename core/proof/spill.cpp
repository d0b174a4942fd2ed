#include "proof/spill.h"

#include "geometry/point_tree.h"
#include "proof/quad.h"
#include "proof/sounder.h"
#include "proof/witnesses.h"

#include <numeric>
#include <queue>

namespace facilitycover {
namespace {

/// The least distance between two headlands, in radii. Nearer ones would take each other's sea.
constexpr double leastApart = 2.2;
/// The pixels across the image of a territory, and what each row of them costs.
constexpr int finestSide = 256;
constexpr int coarsestSide = 64;
constexpr double workPerRow = 8;

/// Which pixels of a square image are set, in a form that counts those within a circle quickly. Lengths are
/// in pixels from the image's middle.
class Image {
public:
    explicit Image(int side) : side_(side), sums_(static_cast<std::size_t>(side) * (side + 1)) {}

    /// Sets the pixels of a row from `begin` up to `end`, which must not be set already.
    void set(int row, int begin, int end) { std::fill(at(row) + begin + 1, at(row) + end + 1, 1); }
    void finish() {
        for (int row = 0; row < side_; ++row)
            std::partial_sum(at(row), at(row) + side_ + 1, at(row));
    }
    /// At most the set area within any circle whose centre is up to `spread` from (x, y).
    double leastArea(double x, double y, double radius, double spread) const {
        const int shared = count(x, y, radius - spread);
        if (radius <= 0 || shared < 0.8 * pi * square(radius - spread))
            return shared;
        // In open sea it loses less to take a circle around them all, less what one of them leaves of it.
        return std::max<double>(shared, count(x, y, radius + spread) - pi * spread * (2 * radius + spread));
    }

private:
    /// The set pixels that lie wholly within the circle.
    int count(double x, double y, double radius) const {
        const double middle = side_ / 2.0;
        int sum = 0;
        const int last = std::min(side_, static_cast<int>(middle + y + radius));
        for (int row = std::max(0, static_cast<int>(middle + y - radius)); row < last; ++row) {
            const double rise = std::abs(row + 0.5 - middle - y) + 0.5;
            const double half = std::sqrt(std::max(0.0, square(radius) - square(rise)));
            const int begin = std::clamp(static_cast<int>(middle + x - half + 1), 0, side_);
            const int end = std::clamp(static_cast<int>(middle + x + half), begin, side_);
            const std::int16_t* sums = &sums_[static_cast<std::size_t>(row) * (side_ + 1)];
            sum += sums[end] - sums[begin];
        }
        return sum;
    }

    std::int16_t* at(int row) { return &sums_[static_cast<std::size_t>(row) * (side_ + 1)]; }

    int side_;
    std::vector<std::int16_t> sums_;
};

/// The ground within two radii of a headland and nearer to it than to the others, in the gnomonic chart about
/// it.
class Territory {
public:
    Territory(const Shape& region, const Vec3& headland, const Positions& others, double radius, Rim rim,
              int side)
        : region_(region), frame_(region.frame()), radius_(radius), rim_(rim), side_(side),
          pixel_(4 * radius / side), sounder_(region, rim.depth), sea_(side), shallows_(side) {
        for (const Vec3& other : others)
            walls_.push_back({(headland + other) * 0.5, unit(other - headland)});
        for (int k = 0; k < 4; ++k)
            draw({headland, frame_.tangents(headland), k % 2 - 1, k / 2 - 1, radius}, side / 2, Layers{});
        sea_.finish();
        shallows_.finish();
    }

    /// The least that a disc which holds the headland spills here, by branch and bound over its centre.
    double leastSpill() const {
        struct Centres {
            double spill, x, y, half;
            bool operator<(const Centres& other) const {
                return std::tie(spill, x, y) > std::tie(other.spill, other.x, other.y);
            }
        };
        const double charted = chartedRadius(frame_, radius_);
        std::priority_queue<Centres> open;
        open.push({0, 0, 0, charted / pixel_});
        for (int step = 0; step < side_ && open.top().half > 0.25; ++step) {
            const Centres parent = open.top();
            open.pop();
            const double half = parent.half / 2;
            const double spread = half * Quad::diagonal;
            for (int k = 0; k < 4; ++k) {
                const double x = parent.x + (k % 2 == 0 ? half : -half);
                const double y = parent.y + (k < 2 ? half : -half);
                if (std::sqrt(x * x + y * y) - spread > charted / pixel_)
                    continue;
                const double sea = sea_.leastArea(x, y, radius_ / pixel_, spread);
                const double shallows = shallows_.leastArea(x, y, (radius_ - rim_.depth) / pixel_, spread);
                open.push({(1 - rim_.discount) * sea + rim_.discount * shallows, x, y, half});
            }
        }
        // The chart enlarges areas by at most the cube of this.
        const double secant = std::hypot(1.0, 2 * charted * frame_.curvature());
        return open.top().spill * square(pixel_) / (secant * square(secant));
    }

private:
    struct Wall {
        Vec3 at;
        Vec3 outward;
    };
    /// The images that are still to be drawn in a square.
    struct Layers {
        bool sea = true;
        bool shallows = true;
        int side = 0; ///< +1 once it is known to be all land, and -1 for all sea
        Sounder::Sounding clearance;
    };

    void draw(const Quad& quad, int pixels, Layers open) {
        const Vec3 charted = quad.origin + quad.axes.along(quad.along(quad.column), quad.along(quad.row));
        // A bisector's plane goes through the sphere's centre, so the chart keeps to its sides.
        double beyond = -infinity;
        for (const Wall& wall : walls_)
            beyond = std::max(beyond, dot(charted - wall.at, wall.outward));
        if (beyond > quad.spread() || distance(charted, quad.origin) > 2 * radius_ + quad.spread())
            return;
        const Vec3 middle = frame_.toSurface(charted);
        const double spread = quad.spread() + sideDoubt(frame_, middle);
        open.clearance = sounder_.sound(open.clearance, middle, spread);
        if (open.side == 0 && open.clearance.least > spread)
            open.side = region_.contains(middle) ? 1 : -1;
        open.sea = open.sea && open.side <= 0;
        open.shallows = open.shallows && (open.side <= 0 || open.clearance.least < rim_.depth + spread);
        if (beyond < -quad.spread()) {
            if (open.sea && open.side < 0)
                open.sea = !fill(sea_, quad, pixels);
            if (open.shallows && (open.side < 0 || open.clearance.most + spread < rim_.depth))
                open.shallows = !fill(shallows_, quad, pixels);
        }
        for (int k = 0; k < 4 && pixels > 1 && (open.sea || open.shallows); ++k)
            draw(quad.quarter(k), pixels / 2, open);
        sounder_.release(open.clearance);
    }

    bool fill(Image& image, const Quad& quad, int pixels) const {
        const int column = side_ / 2 + static_cast<int>(quad.column) * pixels;
        const int row = side_ / 2 + static_cast<int>(quad.row) * pixels;
        for (int k = 0; k < pixels; ++k)
            image.set(row + k, column, column + pixels);
        return true;
    }

    const Shape& region_;
    const Frame& frame_;
    double radius_;
    Rim rim_;
    int side_;
    double pixel_;
    std::vector<Wall> walls_;
    Sounder sounder_;
    Image sea_;      ///< outside the region
    Image shallows_; ///< not deep inside it
};

/// A guess at how far a disc that holds a point of the outline must reach past the outline, in radii.
double exposure(const Shape& region, const Vec3& point, double radius, Allowance& allowance) {
    constexpr int directions = 12;
    constexpr double negligible = 0.1;
    const Tangents axes = region.frame().tangents(point);
    double least = 2;
    for (int k = 0; k < directions && least > negligible; ++k) {
        const double angle = 2 * pi * (5 * k) / directions;
        const Vec3 centre =
            region.frame().toSurface(point + axes.along(std::cos(angle), std::sin(angle)) * radius);
        const bool inside = region.contains(centre);
        allowance.spend(0.2);
        if (!inside && least <= 1)
            continue;
        const double clearance = std::min(1.0, region.nearest(centre, radius).distance / radius);
        least = std::min(least, inside ? 1 - clearance : 1 + clearance);
        allowance.spend(1);
    }
    return least > negligible ? least : 0;
}

/// Points of the outline, well apart, the most exposed first.
Positions headlandsOf(const Shape& region, double radius, Allowance& allowance) {
    const Positions points = allowance.lend(
        allowance.left() / 8, [&](Allowance& part) { return sampleOutline(region, 1.5 * radius, part); });
    std::vector<std::pair<double, int>> ranked;
    for (int k = 0; k < sizeOf(points) && !allowance.isSpent(); ++k) {
        if (const double exposed = exposure(region, points[k], radius, allowance); exposed > 0)
            ranked.emplace_back(-exposed, k);
    }
    std::sort(ranked.begin(), ranked.end());
    const PointTree tree(points);
    std::vector<char> blocked(points.size());
    Positions headlands;
    for (const auto& [rank, k] : ranked) {
        if (blocked[k] != 0)
            continue;
        headlands.push_back(points[k]);
        tree.near(points[k], square(leastApart * radius),
                  [&](int other, const Vec3&, double) { blocked[other] = 1; });
    }
    return headlands;
}

} // namespace

double leastSpill(const Shape& region, double radius, Rim rim, Allowance& allowance) {
    Positions headlands = allowance.lend(allowance.left() / 3,
                                         [&](Allowance& part) { return headlandsOf(region, radius, part); });
    // Coarser pixels lose some of each spill, but less than leaving out half of the headlands would.
    int side = finestSide;
    while (side > coarsestSide && sizeOf(headlands) * side * workPerRow / 2 > allowance.left())
        side /= 2;
    const double workEach = side * workPerRow / 2;
    if (sizeOf(headlands) * workEach > allowance.left())
        headlands.resize(static_cast<std::size_t>(std::max(0.0, allowance.left()) / workEach));
    allowance.spend(sizeOf(headlands) * workEach);

    const PointTree tree(headlands);
    std::vector<double> spills(headlands.size());
    allowance.run().forEach(sizeOf(headlands), [&](int k) {
        if (allowance.run().outOfTime())
            return;
        Positions others;
        // No pixel is farther than three radii from its headland, so none beyond six is nearer to it.
        tree.near(headlands[k], square(6 * radius), [&](int other, const Vec3& at, double) {
            if (other != k)
                others.push_back(at);
        });
        spills[k] = Territory(region, headlands[k], others, radius, rim, side).leastSpill();
    });
    return std::accumulate(spills.begin(), spills.end(), 0.0);
}

} // namespace facilitycover
