#include "api/solver.h"

#include "api/request_checks.h"
#include "candidates/candidates.h"
#include "proof/bound.h"
#include "search/budget.h"

namespace facilitycover {
namespace {

/// A proof may add 5%, 25% or 100% to a search's time. The search's work is shared by two cores and this is
/// the work of each, so it is half of that, less some room.
double proofWork(int count, const Options& options) {
    if (!options.proveBound)
        return 0;
    const double share = options.effort == Effort::Quick    ? 0.02
                         : options.effort == Effort::Normal ? 0.1
                                                            : 0.4;
    // With many sites the proof runs on one thread while the others wait, so it gets less.
    return (count > mostSitesForExhaustion ? 0.6 : 1) * share * searchWork(count, options.effort);
}

} // namespace

double Solver::knownBound(int count) const {
    // What more sites cannot beat, fewer cannot.
    double bound = 0;
    for (auto known = knownBounds_.lower_bound(count); known != knownBounds_.end(); ++known)
        bound = std::max(bound, known->second);
    return bound;
}

void Solver::prove(Cover& cover, double share) {
    const int count = sizeOf(cover.sites) - problem_.firstNew();
    const bool discrete = problem_.siting.isDiscrete();
    if (count == 0 || (discrete && knownBound(count) >= cover.radius * (1 - 2 * optimalityTolerance))) {
        cover.provedOptimal = count > 0;
        cover.bound = checkedBound(count == 0 ? cover.radius : knownBound(count), cover.radius) /
                      problem_.region.projection.excess();
        return;
    }
    const ProofTask task{count, problem_.region.projection.toFrame(cover.worst),
                         share * proofWork(count, run_.options())};
    const double bound = std::max(knownBound(count), lowerBound(problem_, task, cover.radius, run_));
    cover.bound = checkedBound(bound, cover.radius) / problem_.region.projection.excess();
    cover.timedOut = run_.timedOut();
}

void Solver::proveFewest(Cover& cover, double length, double share) {
    const int fewer = cover.newSiteCount() - 1;
    if (fewer <= 0) {
        cover.provedFewest =
            fewer < 0 || existing_.empty() || measure({problem_.existing, existingRadius()}).radius > length;
        return;
    }
    const ProofTask task{fewer, problem_.region.projection.toFrame(cover.worst),
                         share * proofWork(fewer, run_.options())};
    cover.provedFewest = knownBound(fewer) > length || provesOutOfReach(problem_, task, length, run_);
}

} // namespace facilitycover
