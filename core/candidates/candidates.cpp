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
/// The chooser counts the time of two cores together, and does not keep both busy.
constexpr double wallShare = 0.7;
constexpr double openingShare = 0.1;
/// With more sites, small steps keep the guide's pattern, and a proof would not get beyond the bound that is
/// proved afterwards.
constexpr int manySites = 40;
constexpr double gentleStep = 0.01;
constexpr double gapForGuide = 0.15;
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
    Allowance allowance(std::max(wallShare * work, candidates <= fewCandidates ? leastWorkForFew : 0), run);
    const auto startFrom = [&](const Positions& sites) {
        return chooser.filled(costs.nearestTo(sites, count), count, allowance);
    };
    Aim aim{problem.frame().toLength(goal)};
    const auto improve = [&](Choice& choice, double share) {
        return allowance.lend(share * allowance.left(),
                              [&](Allowance& part) { return chooser.improve(choice, aim, part); });
    };
    const auto keepBetter = [](Choice& best, Choice other) {
        other.bound = best.bound = std::max(best.bound, other.bound);
        if (other.radius() < best.radius())
            best = std::move(other);
    };
    // The sites of a greedy start all stand where they help, which counts when the radius cannot be lowered.
    Choice best = given.empty() ? startFrom(problem.existing) : Choice();
    for (const Layout& layout : given)
        keepBetter(best, startFrom(layout.sites));

    // A small problem ends, or nearly, before the guide is worth its work.
    run.expectWork(allowance.left());
    const bool isDense = candidates >= denseCandidates * count;
    if (!improve(best, isDense ? openingShare : 1) && isDense) {
        const Searched guide = best.bound < (1 - gapForGuide) * best.radius()
                                   ? searchFreely(problem, count, guideShare * work, random.fork(2), run)
                                   : Searched();
        allowance.spend(guide.work / 2);
        Choice guided = guide.layout.sites.empty() ? best : startFrom(guide.layout.sites);
        guided.bound = best.bound;
        if (count > manySites && !guide.layout.sites.empty())
            aim = {aim.goal, gentleStep, 0};
        improve(guided, 1);
        keepBetter(best, std::move(guided));
    }
    return {costs.layoutOf(best.sites, allowance), best.bound, allowance.spent() / wallShare};
}

} // namespace facilitycover
