/// \file
/// The questions of study.h that weigh the demand.

#include "allocation/filling.h"
#include "allocation/share.h"
#include "api/keeping_back.h"
#include "api/request_checks.h"
#include "api/study_solver.h"
#include "region/region_data.h"

namespace facilitycover {
namespace {

/// A gap of this share is only the rounding of the losses.
constexpr double sameGoal = 1e-6;
/// Sums of weights that differ by this share were only added in another order.
constexpr double sameWeight = 1e-9;
/// A smaller share than this would be met by no site at all.
constexpr double leastShare = 1e-9;
/// Of one search's work.
constexpr double spareShare = 0.15;

const Study& withDemand(const Study& study) {
    if (!study.scope().demand)
        throw Error(Error::Cause::BadArgument,
                    "This question weighs customers or people, and the study has none. Give demand.");
    return study;
}

Error tooNearTheMost() {
    return {Error::Cause::Impossible,
            "The target is too near the most that the allowed ground can serve. Lower it slightly, or "
            "raise the limit."};
}

/// The proof does not see the sites, so a bound above their loss shows that one of the two is wrong.
double checkedLoss(const Clientele& clientele, const Allocation& allocation) {
    const double room = sameGoal * (clientele.limit ? 1 : allocation.loss);
    if (allocation.certificate.loss > allocation.loss + room)
        throw Error(Error::Cause::FailedCheck,
                    "The proven bound is better than the sites that were found, so one of them is wrong. "
                    "Report this fault with the input.");
    return std::min(allocation.certificate.loss, allocation.loss);
}

/// Moves the sites that the weight served does not need to where they shorten the trips. Returns their
/// number.
int employSpareSites(StudySolver& solver, const Study& study, const Clientele& clientele, Spots needed,
                     Spots& sites) {
    Run& run = solver.run();
    needed = neededOf(clientele, needed, run);
    const int spare = sizeOf(sites) - sizeOf(needed);
    if (spare == 0)
        return 0;
    const Clientele trips = Clientele::ofSpareSites(solver.costs(), study.data(), needed, spare, run);
    const Spots others = Allocator(trips, spare, needed, Random(run.options().seed), run)
                             .allocate(spare, {}, spareShare)
                             .sites;
    sites = std::move(needed);
    sites.insert(sites.end(), others.begin(), others.end());
    return spare;
}

} // namespace

Cover leastTravel(const Study& study, int count, const Rules& rules, const Options& options) {
    if (rules.setback != 0)
        return keepingBack(study, rules, options,
                           [&](const Rules& plain, const Options& own) {
                               return std::vector{leastTravel(study, count, plain, own)};
                           })
            .front();
    StudySolver solver(withDemand(study), rules, options);
    solver.requireCount(count);
    const Clientele clientele = Clientele::of(solver.costs(), study.data(), {}, solver.run());
    for (int k = 0; k < clientele.size(); ++k) {
        if (clientele.floors[k] == infinity)
            throw solver.beyondAllSites(clientele.spots[k]);
    }
    const Allocation allocation =
        Allocator(clientele, count, {}, Random(options.seed), solver.run()).allocate(count, {}, 1);
    auto [cover, service, servesEveryPiece] = solver.measured(allocation.sites);
    // A site moves a little as it is written.
    const double mean = service.mean.value(), bound = std::min(checkedLoss(clientele, allocation), mean);
    cover.goal = Goal::Mean;
    // Beside a mean of 0, any rounding would be a gap of 100%.
    const double dust = study.ground().data().frame().toLength(1e-10);
    cover.provedOptimal = count > 0 && bound >= mean * (1 - sameGoal) - dust;
    cover.goalBound = (cover.provedOptimal || count == 0 ? mean : bound) / solver.excess();
    cover.spareSites =
        static_cast<int>(std::count_if(service.loads.end() - count, service.loads.end(),
                                       [](const Service::Load& load) { return !load.serves; }));
    solver.run().advance(1);
    return std::move(cover);
}

Cover mostServed(const Study& study, int count, double limit, const Rules& rules, const Options& options) {
    checkLimit(limit);
    if (rules.setback != 0)
        return keepingBack(study, rules, options,
                           [&](const Rules& plain, const Options& own) {
                               return std::vector{mostServed(study, count, limit, plain, own)};
                           })
            .front();
    StudySolver solver(withDemand(study), rules, options);
    checkCount(count, !rules.existing.empty(), solver.costs().mostSites());
    // With no piece of the roads that could be served, there would be nothing to measure.
    if (const Spots customers = solver.costs().customers();
        std::all_of(customers.begin(), customers.end(),
                    [&](const Spot& customer) { return solver.costs().floorOf(customer) == infinity; }))
        throw solver.beyondAllSites(customers.front());
    const Clientele clientele = Clientele::of(solver.costs(), study.data(), generous(limit), solver.run());
    solver.run().beginStage(0, 0.95);
    Allocator allocator(clientele, count, {}, Random(options.seed), solver.run());
    Allocation allocation = allocator.allocate(count, {}, 1);
    // Where all are served that can be, fewer sites may do.
    const bool servesAll = clientele.size() > 0 && count > 1 && allocation.loss <= clientele.leastLoss();
    Spots needed =
        servesAll
            ? fewestForLoss(allocator, allocation, allocation.loss, spareShare, solver.run()).allocation.sites
            : allocation.sites;
    solver.run().beginStage(0.95, 1);
    const int spare = employSpareSites(solver, study, clientele, std::move(needed), allocation.sites);
    auto [cover, service, servesEveryPiece] = solver.measured(allocation.sites, limit);

    double bound = (1 - checkedLoss(clientele, allocation)) * clientele.wholeWeight;
    if (clientele.grain > 0)
        bound = std::floor(bound + sameWeight * clientele.wholeWeight);
    cover.goal = Goal::Served;
    cover.provedOptimal =
        count > 0 && bound <= service.servedWeight * (1 + (clientele.grain > 0 ? 0 : sameGoal));
    cover.goalBound = cover.provedOptimal || count == 0 ? service.servedWeight : bound;
    cover.spareSites = spare;
    solver.run().advance(1);
    return std::move(cover);
}

Cover fewestForShare(const Study& study, double limit, double share, const Rules& rules,
                     const Options& options) {
    if (!(share > 0 && share <= 1))
        throw Error(Error::Cause::BadArgument,
                    "The share to serve is not above 0% and at most 100%. Give one that is.");
    if (share == 1)
        return fewestFacilities(study, limit, rules, options);
    checkLimit(limit);
    if (rules.setback != 0)
        return keepingBack(study, rules, options,
                           [&](const Rules& plain, const Options& own) {
                               return std::vector{fewestForShare(study, limit, share, plain, own)};
                           })
            .front();
    StudySolver solver(withDemand(study), rules, options);
    solver.requireAttainable(limit, share);
    const Clientele clientele = Clientele::of(solver.costs(), study.data(), generous(limit), solver.run());
    double wanted = 0;
    for (const Customer& customer : study.data().customers)
        wanted += share * customer.weight;

    const double most = 1 - std::max(wanted / clientele.wholeWeight * (1 - sameWeight), leastShare);
    Random random(options.seed);
    const Assignment start = filledTo(clientele, most, solver.costs().mostSites(), random, solver.run());
    if (start.loss > most)
        throw sizeOf(start.sites) == maxSites ? tooManySites() : tooNearTheMost();
    Fewest fewest{{start.sites, start.loss, {}}};
    if (!start.sites.empty()) {
        Allocator allocator(clientele, sizeOf(start.sites), {}, random, solver.run());
        fewest = fewestForLoss(allocator, fewest.allocation, most, 1, solver.run());
    }
    checkedLoss(clientele, fewest.allocation);
    auto [cover, service, servesEveryPiece] = solver.measured(fewest.allocation.sites, limit);
    if (service.servedWeight < wanted * (1 - 2 * sameWeight))
        throw tooNearTheMost();
    cover.goal = Goal::Share;
    cover.goalBound = std::min(fewest.leastCount, cover.newSiteCount());
    cover.provedFewest = fewest.leastCount >= cover.newSiteCount();
    solver.run().advance(1);
    return std::move(cover);
}

} // namespace facilitycover
