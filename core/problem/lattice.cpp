#include "problem/lattice.h"

#include <cstdint>
#include <unordered_set>

namespace facilitycover {
namespace {

/// Lambert's azimuthal equal-area chart about the frame's origin.
Vec3 toChart(const Vec3& p) {
    return unit({p.x, p.y, 0}) * norm(p);
}

Vec3 fromChart(const Vec3& flat, const Frame& frame) {
    const double squared = std::min(4.0, squaredNorm(flat) * square(frame.curvature()));
    const double shrink = std::sqrt(1 - squared / 4);
    return frame.toSurface({flat.x * shrink, flat.y * shrink, -frame.curvature() * squaredNorm(flat) / 2});
}

/// Calls `visit(a, b)` for chords that follow the outline within a tolerance.
template <class Visit>
void forEachChord(const Shape& shape, double tolerance, const Visit& visit) {
    shape.walk([&](const Shape::Node& node) {
        if (node.deviation > tolerance)
            return true;
        visit(shape.vertex(node.a), shape.vertex(node.b));
        return false;
    });
}

} // namespace

Lattice::Lattice(const Shape& region, double freedom, Random& random) : region_(&region) {
    Vec3 direction{random.bell(), random.bell(), 0};
    offset_ = {random.uniform(), random.uniform(), 0};
    if (random.chance(0.6 * freedom)) {
        // Rows fit best along a straight stretch of outline, or across it.
        double total = 0;
        forEachChord(region, 0.005, [&](const Vec3& a, const Vec3& b) {
            total += squaredDistance(a, b);
            if (random.uniform() * total < squaredDistance(a, b)) {
                origin_ = toChart(a);
                direction = toChart(b) - origin_;
            }
        });
        if (random.chance(0.25))
            direction = {-direction.y, direction.x, 0};
    }
    const Vec3 along = squaredNorm(direction) > 0 ? unit(direction) : Vec3{1, 0, 0};
    const Vec3 across{-along.y, along.x, 0};
    const double squeeze = 1 + 0.04 * freedom * random.bell();
    first_ = along * squeeze;
    second_ = first_ * 0.5 + across * (std::sqrt(0.75) / squeeze);
}

Positions Lattice::points(double spacing) const {
    using Index = std::pair<std::int64_t, std::int64_t>;
    const Frame& frame = region_->frame();
    const auto flat = [&](Index at) {
        return origin_ + (first_ * (static_cast<double>(at.first) + offset_.x) +
                          second_ * (static_cast<double>(at.second) + offset_.y)) *
                             spacing;
    };
    std::unordered_set<std::uint64_t> seen;
    const auto isNew = [&](Index at) {
        return seen
            .insert(static_cast<std::uint64_t>(at.first) * 0x100000001b3ULL +
                    static_cast<std::uint64_t>(at.second))
            .second;
    };
    std::vector<Index> found;

    const double cellArea = cross(first_, second_).z * spacing;
    forEachChord(*region_, 0.1 * spacing, [&](const Vec3& a, const Vec3& b) {
        const int pieces = 1 + static_cast<int>(4 * distance(a, b) / spacing);
        for (int k = 0; k < pieces; ++k) {
            const Vec3 p = toChart(frame.toSurface(between(a, b, static_cast<double>(k) / pieces)));
            const auto i =
                static_cast<std::int64_t>(std::floor(cross(p - origin_, second_).z / cellArea - offset_.x));
            const auto j =
                static_cast<std::int64_t>(std::floor(cross(first_, p - origin_).z / cellArea - offset_.y));
            const Index nearest = std::min(
                {Index{i, j}, Index{i + 1, j}, Index{i, j + 1}, Index{i + 1, j + 1}},
                [&](Index s, Index t) { return squaredDistance(flat(s), p) < squaredDistance(flat(t), p); });
            if (isNew(nearest))
                found.push_back(nearest);
        }
    });

    // Flooding inwards from the outline costs nothing for the sea between islands.
    for (std::size_t k = 0; k < found.size(); ++k) {
        for (const Index& step :
             {Index{1, 0}, Index{0, 1}, Index{-1, 1}, Index{-1, 0}, Index{0, -1}, Index{1, -1}}) {
            const Index next{found[k].first + step.first, found[k].second + step.second};
            if (isNew(next) && norm(flat(next)) * frame.curvature() < 2 &&
                region_->contains(fromChart(flat(next), frame)))
                found.push_back(next);
        }
    }
    Positions positions;
    positions.reserve(found.size());
    for (const Index& at : found)
        positions.push_back(fromChart(flat(at), frame));
    return positions;
}

Positions Lattice::atLeast(int count) const {
    constexpr int refinements = 8;
    constexpr double finestSpacing = 1e-12;
    double spacing =
        std::max(std::sqrt(region_->area() / (std::sqrt(0.75) * count)), region_->span() / (4.0 * count));
    double tooFine = 0;
    double tooWide = infinity;
    Positions best;
    for (int k = 0; (k < refinements || best.empty()) && spacing > finestSpacing; ++k) {
        Positions found = points(spacing);
        const double ratio = static_cast<double>(found.size()) / count;
        (ratio >= 1 ? tooFine : tooWide) = spacing;
        if (ratio >= 1 && (best.empty() || found.size() < best.size()))
            best = std::move(found);
        if (ratio >= 1 && ratio < 1.003)
            break;
        spacing *= std::pow(ratio, 0.55) * (best.empty() ? 1 - std::min(0.5, 0.002 * k * k * k) : 1);
        if (spacing <= tooFine || spacing >= tooWide)
            spacing = std::sqrt(tooFine * tooWide);
    }
    return best;
}

} // namespace facilitycover
