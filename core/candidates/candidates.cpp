#include "candidates/candidates.h"

#include "candidates/descent.h"
#include "problem/resize.h"
#include "search/search.h"

#include <array>

namespace facilitycover {
namespace {

/// Up to this many candidates even a quick search gets the work that usually solves a problem exactly.
constexpr int fewCandidates = 200;
constexpr double leastWorkForFew = 1e5;
/// With this many candidates to a site, the best free layout says much about the best choice.
constexpr int denseCandidates = 10;
constexpr int epochs = 4;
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
    const CandidateIndex index(problem, existing);
    std::array<Descent, 2> descents{Descent(problem, index, count, true, random.fork(0)),
                                    Descent(problem, index, count, false, random.fork(1))};
    Descent& exact = descents[0];
    const auto isOver = [&] { return exact.isFinished() || exact.best().chord <= goal || run.outOfTime(); };

    // Alone at first, since a small problem ends here. The sites of a greedy start all stand where they help,
    // which counts when the radius cannot be lowered.
    const bool few = sizeOf(index.points) <= fewCandidates;
    Allowance opening(std::max(0.05 * work, few ? leastWorkForFew : 0), run);
    if (given.empty()) {
        Positions greedy = problem.existing;
        addSites(problem, greedy, problem.firstNew() + count, infinity, run);
        exact.offer(greedy, opening);
    }
    for (const Layout& layout : given)
        exact.offer(layout.sites, opening);
    exact.run(goal, opening);
    double spent = opening.spent();

    if (!isOver() && spent < work && sizeOf(index.points) >= denseCandidates * count) {
        const Searched guide = searchFreely(problem, count, guideShare * work, random.fork(2), run);
        Allowance snapping(0.05 * work, run);
        if (!guide.layout.sites.empty())
            descents[1].offer(guide.layout.sites, snapping);
        spent += guide.work + snapping.spent();
    }
    if (descents[1].best().chosen.empty())
        descents[1].adopt(exact.best());

    for (int epoch = 0; epoch < epochs && spent < work && !isOver(); ++epoch) {
        run.advance(spent / work);
        const double each = (work - spent) / (epochs - epoch) / sizeOf(descents);
        std::array<double, 2> used{};
        exact.adopt(descents[1].best());
        run.forEach(sizeOf(descents), [&](int k) {
            Allowance allowance(each, run);
            descents[k].run(goal, allowance);
            used[k] = allowance.spent();
        });
        spent += used[0] + used[1];
        descents[1].adopt(exact.best());
    }
    exact.adopt(descents[1].best());
    return {exact.bestLayout(), std::max(exact.bound(), descents[1].bound()), spent};
}

} // namespace facilitycover
