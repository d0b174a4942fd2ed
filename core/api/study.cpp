#include "api/keeping_back.h"
#include "api/request_checks.h"
#include "api/study_solver.h"
#include "travel/service.h"

namespace facilitycover {
namespace {

/// Of one search's work, for each count after the first. It starts from the one before, with its witnesses.
constexpr double laterCountShare = 0.5;

bool isRegionAlone(const Study& study) {
    return !study.scope().demand && !study.scope().roads;
}

Cover assess(const Study& study, const std::vector<Point>& positions, const Options& options, bool keepIdle) {
    checkSitesToAssess(positions);
    Options forBound = checked(options, {{}, positions, {}, {}});
    // The layouts that the proof tries are not the caller's sites.
    if (options.progress)
        forBound.progress = [&](const Progress& progress) { options.progress({progress.fraction}); };
    StudySolver free(study, {Placement::Anywhere, {}, {}, {}}, forBound);
    std::vector<Site> sites;
    for (const Point position : positions)
        sites.push_back({position, true, sizeOf(sites)});
    Measurement measured = measure(study.data(), std::move(sites), {}, Detail::Figures, options.cancelled);
    Cover& cover = measured.cover;
    const auto isIdle = [&](const Site& site) { return !measured.service.loads[site.source].serves; };
    if (!keepIdle)
        cover.sites.erase(std::remove_if(cover.sites.begin(), cover.sites.end(), isIdle), cover.sites.end());
    // A bound is for all pieces, and a radius that leaves one out may well be below it.
    if (options.proveBound && measured.servesEveryPiece)
        cover.bound = checkedBound(free.quickBound(sizeOf(cover.sites)), cover.radius);
    free.run().advance(1);
    return std::move(cover);
}

} // namespace

Cover placeFacilities(const Study& study, int count, const Rules& rules, const Options& options) {
    if (isRegionAlone(study))
        return placeFacilities(study.ground(), count, rules, options);
    if (rules.setback != 0)
        return keepingBack(study, rules, options,
                           [&](const Rules& plain, const Options& own) {
                               return std::vector{placeFacilities(study, count, plain, own)};
                           })
            .front();
    StudySolver solver(study, rules, options);
    solver.requireCount(count);
    Cover cover = solver.coverOf(solver.search(count, {}, 1));
    solver.run().advance(1);
    return cover;
}

Cover fewestFacilities(const Study& study, double limit, const Rules& rules, const Options& options) {
    if (isRegionAlone(study))
        return fewestFacilities(study.ground(), limit, rules, options);
    checkLimit(limit);
    if (rules.setback != 0)
        return keepingBack(study, rules, options,
                           [&](const Rules& plain, const Options& own) {
                               return std::vector{fewestFacilities(study, limit, plain, own)};
                           })
            .front();
    StudySolver solver(study, rules, options);
    Cover cover = solver.fewest(limit);
    solver.run().advance(1);
    return cover;
}

std::vector<Cover> compareCounts(const Study& study, int minCount, int maxCount, const Rules& rules,
                                 const Options& options) {
    if (isRegionAlone(study))
        return compareCounts(study.ground(), minCount, maxCount, rules, options);
    if (rules.setback != 0)
        return keepingBack(study, rules, options, [&](const Rules& plain, const Options& own) {
            return compareCounts(study, minCount, maxCount, plain, own);
        });
    StudySolver solver(study, rules, options);
    checkCount(minCount, !rules.existing.empty(), maxSites);
    solver.requireCount(maxCount);
    checkRange(minCount, maxCount, sizeOf(rules.existing));

    const int first = std::max(minCount, solver.leastCount());
    const double counts = maxCount - first + 1;
    std::vector<Cover> covers;
    Spots sites;
    for (int count = first; count <= maxCount; ++count) {
        solver.run().beginStage((count - first) / counts, (count - first + 1) / counts);
        Choice choice = solver.search(count, sites, count == first ? 1 : laterCountShare);
        Cover cover = solver.coverOf(choice);
        // Writing moves a site a little, which can undo a tiny gain.
        if (!covers.empty() && cover.radius > covers.back().radius) {
            const double bound = choice.bound;
            choice = solver.search(count, sites, 0);
            choice.bound = bound;
            cover = solver.coverOf(choice);
        }
        covers.push_back(std::move(cover));
        sites = std::move(choice.sites);
    }
    // What more sites cannot beat, fewer cannot.
    for (int k = sizeOf(covers) - 2; k >= 0; --k)
        covers[k].bound = checkedBound(std::max(covers[k].bound, covers[k + 1].bound), covers[k].radius);
    solver.run().advance(1);
    return covers;
}

Cover assessSites(const Study& study, const std::vector<Point>& sites, const Options& options) {
    return isRegionAlone(study) ? assessSites(study.ground(), sites, options)
                                : assess(study, sites, options, true);
}

Cover assessSitesThatServe(const Study& study, const std::vector<Point>& sites, const Options& options) {
    return isRegionAlone(study) ? assessSitesThatServe(study.ground(), sites, options)
                                : assess(study, sites, options, false);
}

} // namespace facilitycover
