#include "search/starts.h"

#include "problem/chebyshev_step.h"
#include "problem/lattice.h"
#include "problem/resize.h"

#include <set>
#include <tuple>

namespace facilitycover {
namespace {

Positions latticeSites(const Problem& problem, int count, double radius, Random& random) {
    const Lattice lattice(problem.shape(), 1, random);
    const int total = problem.firstNew() + count;
    const bool spacingKnown = radius > 0;
    // Hexagons on the coast are partly wasted, so a lattice of the right spacing has points to spare.
    const Positions points =
        spacingKnown ? lattice.points(std::sqrt(3.0) * radius *
                                      (1 + random.uniform(-0.6, 0.2) / std::sqrt(total + 10.0)))
                     : lattice.atLeast(total + static_cast<int>(random.uniform(0.5, 2) * std::sqrt(total)));
    Positions sites = problem.existing;
    const PointTree existing(problem.existing);
    for (const Vec3& point : points) {
        if (existing.nearest(point).distance > 0.7 * radius)
            sites.push_back(problem.siting.project(point));
    }
    return sites;
}

} // namespace

std::optional<Layout> islandStart(const Problem& problem, int count, Random random, Run& run) {
    const Shape& shape = problem.shape();
    const int rings = sizeOf(shape.chains());
    if (2 * rings < count || rings > 2 * (problem.firstNew() + count))
        return std::nullopt;
    Positions sites = problem.existing;
    std::set<std::tuple<double, double, double>> taken;
    for (const Chain& chain : shape.chains()) {
        run.poll();
        Box3 box;
        for (int k = chain.first; k < chain.last; ++k)
            box.add(shape.vertex(k));
        const Vec3 site = problem.siting.project(problem.frame().toSurface(box.middle()));
        if (taken.emplace(site.x, site.y, site.z).second)
            sites.push_back(site);
    }
    return resized(problem, {sites, safeCap(shape, sites)}, count, random, run);
}

Patch freshStart(Surveyor& surveyor, int count, double radius, Random& random) {
    const Problem& problem = surveyor.problem();
    Run& run = surveyor.run();
    const int total = problem.firstNew() + count;
    Positions sites = problem.existing;
    const double greedyChance =
        problem.existing.empty() ? (count < 200 ? 0.1 : 0) : problem.firstNew() / (0.0 + total);
    const bool greedy = random.chance(greedyChance);
    if (!greedy) {
        sites = latticeSites(problem, count, radius, random);
    } else {
        const Chain& chain = problem.shape().chains()[random.below(sizeOf(problem.shape().chains()))];
        sites.push_back(problem.siting.project(
            problem.shape().vertex(chain.first + random.below(chain.last - chain.first + 1))));
    }
    const int drafted = sizeOf(sites);
    double cap = safeCap(problem.shape(), sites);
    cap = removeSites(problem, sites, total, cap, random, run);
    addSites(problem, sites, total, cap, run);
    const int steps = greedy ? 4 : 1;
    for (int k = 0; k < steps; ++k) {
        const Zones zones = roughZones(problem, sites, cap, run);
        cap = 1.1 * zones.radius + moveToCentres(problem, zones, sites, run.poller()).longestMove;
    }
    const double passes = steps + 1 + std::log2(1.0 + std::abs(drafted - total));
    surveyor.charge(3 * passes * (total + 3));
    return Patch::whole(problem, sites, cap);
}

} // namespace facilitycover
