#include "lebedev/lebedev.h"

#include "problem/chebyshev_step.h"
#include "problem/lattice.h"

namespace facilitycover {
namespace {

/// The paper stops at moves of 1e-4 in regions 2 wide, after at most 500 steps.
constexpr double stillMove = 5e-5;
constexpr int maxSteps = 500;
/// Vertices that only trace the bend of a long edge need not be corners.
constexpr double outlineTolerance = 1e-6;
constexpr int startsPerRound = 4;

int roundsFor(Effort effort) {
    switch (effort) {
    case Effort::Quick:
        return 1;
    case Effort::Normal:
        return 4;
    case Effort::Thorough:
        break;
    }
    return 32;
}

Positions latticeStart(const Problem& problem, int count, Random& random) {
    Positions points = Lattice(problem.shape(), 0, random).atLeast(count);
    const double spread = 0.1 * std::sqrt(problem.shape().area() / count);
    Positions sites = problem.existing;
    for (int k = 0; k < count; ++k) {
        Vec3 chosen = problem.shape().vertex(0); // a region too small for the lattice
        if (k < sizeOf(points)) {
            std::swap(points[k], points[k + random.below(sizeOf(points) - k)]);
            chosen = points[k];
        }
        sites.push_back(problem.siting.project(problem.jitter(chosen, spread, random)));
    }
    return sites;
}

Positions perturbed(const Problem& problem, const Layout& best, Random& random) {
    Positions sites = best.sites;
    for (int site = problem.firstNew(); site < sizeOf(sites); ++site)
        sites[site] = problem.siting.project(problem.jitter(sites[site], 0.4 * best.radius, random));
    return sites;
}

Layout iterate(const Problem& problem, Positions sites, Run& run) {
    Layout best;
    ChebyshevStep step{infinity, safeCap(problem.shape(), sites)};
    for (int k = 0; k <= maxSteps; ++k) {
        // The previous radius is the cap by which Theorem 2 prunes. It also drops every triple that Theorem 3
        // rules out, since such a triple's corner lies beyond the cap.
        const Zones zones =
            findZones(problem.shape(), sites, step.cap + 4 * outlineTolerance, {outlineTolerance}, run);
        if (zones.radius < best.radius) {
            best = {sites, zones.radius};
            run.announce(sizeOf(sites) - problem.firstNew(), problem.frame().toLength(best.radius));
        }
        if (step.longestMove <= stillMove || run.outOfTime())
            break;
        step = moveToCentres(problem, zones, sites, run.poller());
    }
    return best;
}

} // namespace

Layout lebedevCover(const Problem& problem, int count, const std::vector<Layout>& given, Random random,
                    Run& run) {
    Layout best;
    for (const Layout& start : given) {
        Layout found = iterate(problem, start.sites, run);
        if (found.radius < best.radius)
            best = std::move(found);
    }
    const int rounds = roundsFor(run.options().effort);
    std::atomic<int> done{0};
    for (int round = 0; round < rounds; ++round) {
        std::vector<Layout> found(startsPerRound);
        run.forEach(startsPerRound, [&](int k) {
            if ((round > 0 || k > 0) && run.outOfTime())
                return;
            Random own = random.fork(round * startsPerRound + k);
            const bool fresh = round == 0 || k % 2 == 0;
            found[k] = iterate(
                problem, fresh ? latticeStart(problem, count, own) : perturbed(problem, best, own), run);
            run.advance(static_cast<double>(++done) / (rounds * startsPerRound));
        });
        for (Layout& layout : found) {
            if (layout.radius < best.radius)
                best = std::move(layout);
        }
    }
    return best;
}

} // namespace facilitycover
