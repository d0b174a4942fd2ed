#include "search/settle.h"

#include "lebedev/chebyshev_step.h"
#include "problem/resize.h"
#include "search/polish.h"

namespace facilitycover {
namespace {

/// As shares of the radius: how closely zones are followed, and how much room a site needs to count as spare.
constexpr double roughness = 5e-4;
constexpr double spareRoom = 8 * roughness;
/// A smaller stretch of the frame is not worth tuning for.
constexpr double negligibleStretch = 2e-6;

void employIdleSites(const Problem& problem, Positions& sites, double cap, Run& run) {
    const Zones zones = findZones(problem.shape(), sites, cap, Detail::reaches(0), run.poller());
    Positions busy = problem.existing;
    for (int site = problem.firstNew(); site < sizeOf(sites); ++site) {
        if (zones.reaches[site] > 0)
            busy.push_back(sites[site]);
    }
    addSites(problem, busy, sizeOf(sites), cap, run);
    sites = std::move(busy);
}

} // namespace

Layout settleSpareSites(const Problem& problem, const Layout& layout, Run& run) {
    const double cap = 1.01 * layout.radius;
    Layout employed = layout;
    employIdleSites(problem, employed.sites, cap, run);

    Positions sites = employed.sites;
    const int steps = std::clamp(20'000 / sizeOf(sites), 2, 20);
    double longestMove = infinity;
    for (int step = 0; step < steps && longestMove > roughness * layout.radius && !run.outOfTime(); ++step) {
        const Zones zones = findZones(problem.shape(), sites, cap, {roughness * layout.radius}, run.poller());
        Positions centres = sites;
        moveToCentres(problem, zones, centres, run.poller());
        longestMove = 0;
        for (int site = problem.firstNew(); site < sizeOf(sites); ++site) {
            if (zones.reaches[site] < (1 - spareRoom) * layout.radius) {
                longestMove = std::max(longestMove, distance(sites[site], centres[site]));
                sites[site] = centres[site];
            }
        }
    }
    // Rough zones can miss a sliver, so the result is checked at full detail.
    for (const Positions* candidate : {&sites, &employed.sites}) {
        if (const double radius = radiusOf(problem, *candidate, infinity, run);
            radius <= layout.radius * (1 + 1e-10))
            return {*candidate, radius};
    }
    return layout;
}

Layout tuneToEllipsoid(const Problem& problem, const Layout& layout, Run& run) {
    if (problem.frame().isPlane() || problem.region.stretchWithin(layout.radius) < 1 + negligibleStretch)
        return layout;
    Surveyor surveyor(problem, run);
    const int steps = std::clamp(2000 / sizeOf(layout.sites), 0, 16);
    if (steps == 0)
        return layout;
    return polish(surveyor, Patch::whole(problem, layout.sites, 1.01 * layout.radius),
                  {steps, 1e-7, infinity, true});
}

} // namespace facilitycover
