#include <facilitycover/cover.h>

#include "api/keeping_back.h"
#include "api/request_checks.h"
#include "api/solver.h"

namespace facilitycover {
namespace {

/// The shares of one search's work that each count gets on the way up and on the way back down. On the way up
/// it falls from 1, since the first counts are cheap and gain least from their neighbours.
constexpr double lastUpShare = 0.35;
constexpr double downShare = 0.3;
constexpr double proofShare = 0.5;

} // namespace

std::vector<Cover> compareCounts(const Region& region, int minCount, int maxCount, const Rules& rules,
                                 const Options& options) {
    if (rules.setback != 0)
        return keepingBack(region, rules, options, [&](const Rules& plain, const Options& own) {
            return compareCounts(region, minCount, maxCount, plain, own);
        });
    Solver solver(region, rules, options);
    solver.requireCount(minCount);
    solver.requireCount(maxCount);
    checkRange(minCount, maxCount, sizeOf(rules.existing));
    const int counts = maxCount - minCount + 1;

    Run& run = solver.run();
    const auto upShare = [&](int k) { return 1 - (1 - lastUpShare) * k / std::max(1, counts - 1); };
    double total = 0;
    for (int k = 0; k < counts; ++k)
        total += (minCount + k + 1) * (upShare(k) + downShare + 0.2);
    double done = 0;
    const auto beginStage = [&](int k, double share) {
        const double from = done / total;
        done += (minCount + k + 1) * share;
        run.beginStage(from, done / total);
    };

    std::vector<Layout> layouts(counts);
    for (int k = 0; k < counts; ++k) {
        beginStage(k, upShare(k));
        Attempt attempt{minCount + k, upShare(k), {}, 0};
        if (k > 0)
            attempt.given.push_back(solver.resize(layouts[k - 1], attempt.count));
        layouts[k] = k > 0 && run.outOfTime() ? attempt.given.front() : solver.search(attempt);
    }
    for (int k = counts - 1; k >= 0 && counts > 1 && !run.outOfTime(); --k) {
        beginStage(k, downShare);
        Attempt attempt{minCount + k, downShare, {layouts[k]}, 0};
        if (k + 1 < counts && attempt.count > 0)
            attempt.given.push_back(solver.resize(layouts[k + 1], attempt.count));
        layouts[k] = solver.search(attempt);
    }

    std::vector<Cover> covers;
    for (int k = 0; k < counts; ++k) {
        beginStage(k, 0.2);
        Measured found = solver.refine(layouts[k]);
        Cover& cover = found.cover;
        if (k > 0 && cover.radius > covers.back().radius) {
            found = solver.settle(solver.resize(layouts[k - 1], minCount + k));
            // These sites do as well as the previous ones, so any excess is the measure's own tolerance.
            cover.radius = std::min(cover.radius, covers.back().radius);
        }
        layouts[k] = std::move(found.layout);
        solver.prove(cover, proofShare);
        covers.push_back(std::move(cover));
    }
    // What more sites cannot beat, fewer cannot.
    for (int k = counts - 2; k >= 0; --k)
        covers[k].bound = std::max(covers[k].bound, covers[k + 1].bound);
    run.advance(1);
    return covers;
}

} // namespace facilitycover
