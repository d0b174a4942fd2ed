#include "spare/spare_sites.h"

#include "problem/resize.h"
#include "spare/settling.h"

namespace facilitycover {
namespace {

/// A radius that falls by a smaller share is the same one.
constexpr double sameRadius = 2e-5;

} // namespace

std::optional<Layout> Settling::settle(double mostCost) {
    const auto same = [](const Vec3& a, const Vec3& b) { return distance(a, b) == 0; };
    const Positions given = sites_;
    double limit = radius_ * (1 + rounding);
    release(limit, run_.outOfTime() ? spacing_ : infinity);
    separate(limit);
    // The cheapest way to part two sites is tried first.
    for (const double share : {0.01, 0.1, 1.0}) {
        if (run_.outOfTime())
            break;
        const Positions before = sites_;
        const double raised = radius_ * (1 + rounding + share * mostCost);
        release(raised, spacing_);
        separate(raised);
        if (!std::equal(before.begin(), before.end(), sites_.begin(), sites_.end(), same))
            limit = raised;
    }
    const int spare = total_ - sizeOf(sites_);
    while (sizeOf(sites_) < total_)
        employ();
    const Positions employed = sites_;
    const int steps = std::clamp(20'000 / total_, 2, spare > 0 ? 60 : 20);
    for (int step = 0; step < steps && !run_.outOfTime() && spread() > roughness * radius_;)
        ++step;
    if (spare == 0 && std::equal(given.begin(), given.end(), sites_.begin(), same))
        return std::nullopt;
    // Rough zones can miss a sliver, so the result is checked at full detail.
    for (const Positions* sites : {static_cast<const Positions*>(&sites_), &employed}) {
        const double radius = radiusOf(problem_, *sites, infinity, run_);
        if (radius <= limit)
            return Layout{*sites, radius, radius >= radius_ * (1 - sameRadius) ? spare : 0};
    }
    return std::nullopt;
}

Layout settleSpareSites(const Problem& problem, const Layout& layout, double mostCost, Run& run) {
    return Settling(problem, layout, run).settle(mostCost).value_or(layout);
}

} // namespace facilitycover
