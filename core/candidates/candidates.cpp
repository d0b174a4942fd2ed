#include "candidates/candidates.h"

#include "candidates/region_costs.h"
#include "choice/chooser.h"
#include "search/search.h"

namespace facilitycover {
namespace {

/// Up to this many candidates even a quick search gets the work that usually solves a problem exactly.
constexpr int fewCandidates = 200;
constexpr double leastWorkForFew = 1e5;
/// With this many candidates to a site, the best free layout says much about the best choice.
constexpr int denseCandidates = 10;
constexpr double openingShare = 0.1;
constexpr double guideShare = 0.2;

/// The best layout with sites anywhere; none if the time runs out. Its radii are out of the candidates'
/// reach, so it has a run of its own that does not announce them.
Searched searchFreely(const Problem& problem, int count, double work, Random random, Run& run) {
    Options options = run.options();
    options.timeLimit = 0;
    options.cancelled = [&] { return run.outOfTime(); };
    options.progress = [&](const Progress& progress) { run.advance(guideShare * progress.fraction); };
    Run own(options);
    try {
        return searchCover({problem.region, Siting(problem.region), problem.existing}, count, work, {}, 0,
                           random, own);
    } catch (const Cancelled&) {
        if (!run.timedOut())
            throw;
        return {};
    }
}

} // namespace

CandidateChoice chooseCandidates(const Problem& problem, const std::vector<Point>& existing, int count,
                                 double work, const std::vector<Layout>& given, double goal, Random random,
                                 Run& run) {
    RegionCosts costs(problem, existing, run);
    Chooser chooser(costs, random.fork(0));
    const int candidates = sizeOf(costs.candidates());
    // The chooser counts the time of two cores together.
    Allowance allowance(std::max(work / 2, candidates <= fewCandidates ? leastWorkForFew : 0), run);
    Choice best;
    const auto offer = [&](const Positions& sites) {
        Choice choice = chooser.filled(costs.nearestTo(sites, count), count, allowance);
        if (choice.radius() < best.radius())
            best = std::move(choice);
    };
    // The sites of a greedy start all stand where they help, which counts when the radius cannot be lowered.
    if (given.empty())
        offer(problem.existing);
    for (const Layout& layout : given)
        offer(layout.sites);
    const double goalLength = problem.frame().toLength(goal);
    const auto improve = [&](double share) {
        return allowance.lend(share * allowance.left(),
                              [&](Allowance& part) { return chooser.improve(best, goalLength, part); });
    };

    // A small problem ends before the guide is worth its work.
    run.expectWork(allowance.left());
    const bool isDense = candidates >= denseCandidates * count;
    if (!improve(isDense ? openingShare : 1) && isDense && !run.outOfTime()) {
        const double bound = best.bound;
        const Searched guide = searchFreely(problem, count, guideShare * work, random.fork(2), run);
        allowance.spend(guide.work / 2);
        if (!guide.layout.sites.empty())
            offer(guide.layout.sites);
        best.bound = bound;
        improve(1);
    }
    return {costs.layoutOf(best.sites, allowance), best.bound, 2 * allowance.spent()};
}

} // namespace facilitycover
