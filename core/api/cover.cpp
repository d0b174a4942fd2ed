#include <facilitycover/cover.h>

#include "api/keeping_back.h"
#include "api/request_checks.h"
#include "api/solver.h"

namespace facilitycover {
namespace {

Cover measureSites(const Region& region, const std::vector<Point>& sites, const Options& options) {
    checkSitesToAssess(sites);
    Solver standing(region, {Placement::Anywhere, sites, {}, {}}, options);
    return standing.measure({standing.problem().existing});
}

Cover withFreeBound(Cover cover, const Region& region, const Options& options) {
    Solver free(region, {Placement::Anywhere, {}, {}, {}}, options);
    free.prove(cover);
    free.run().advance(1);
    return cover;
}

} // namespace

int Cover::newSiteCount() const {
    return static_cast<int>(
        std::count_if(sites.begin(), sites.end(), [](const Site& site) { return !site.existing; }));
}

Cover placeFacilities(const Region& region, int count, const Rules& rules, const Options& options) {
    if (rules.setback != 0)
        return keepingBack(region, rules, options,
                           [&](const Rules& plain, const Options& own) {
                               return std::vector{placeFacilities(region, count, plain, own)};
                           })
            .front();
    Solver solver(region, rules, options);
    solver.requireCount(count);
    const double searchShare = options.effort == Effort::Thorough && options.proveBound ? 0.55 : 0.85;
    Attempt attempt{count, 1, {}, 0};
    double from = 0;
    if (count > 0 && solver.shouldStartInside()) {
        from = searchShare / 2;
        solver.run().beginStage(0, from);
        attempt.given.push_back(solver.searchInside(count));
    }
    solver.run().beginStage(from, searchShare);
    Cover cover = solver.refine(solver.search(attempt)).cover;
    solver.run().beginStage(searchShare, 1);
    solver.prove(cover);
    solver.run().advance(1);
    return cover;
}

Cover assessSites(const Region& region, const std::vector<Point>& sites, const Options& options) {
    return withFreeBound(measureSites(region, sites, options), region, options);
}

Cover assessSitesThatServe(const Region& region, const std::vector<Point>& sites, const Options& options) {
    Cover cover = measureSites(region, sites, options);
    const auto isIdle = [](const Site& site) { return site.reach == 0; };
    cover.sites.erase(std::remove_if(cover.sites.begin(), cover.sites.end(), isIdle), cover.sites.end());
    return withFreeBound(std::move(cover), region, options);
}

} // namespace facilitycover
