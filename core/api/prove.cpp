#include "api/solver.h"

#include "api/request_checks.h"
#include "candidates/candidates.h"
#include "proof/bound.h"
#include "search/budget.h"

namespace facilitycover {
namespace {

/// The work for each of two threads. It grows slowly past a hundred sites, where the hexagons take over and
/// more work would prove little more.
double proofWork(int count, const Options& options) {
    if (!options.proveBound)
        return 0;
    constexpr std::array<Budget, 3> byEffort{{{400, 2.8e3, 5e3, 3e4, 1.2e5, 3e5, 1e6},
                                              {4e3, 3e4, 1.2e5, 4e5, 5e5, 2e6, 5e6},
                                              {1e5, 6e5, 2e6, 1.4e7, 3e7, 3e7, 3e7}}};
    return workAt(byEffort[static_cast<int>(options.effort)], count);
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
    ProofTask task{count, problem_.region.projection.toFrame(cover.worst),
                   share * proofWork(count, run_.options())};
    for (int k = 0; count <= fewSites && k < sizeOf(cover.sites); ++k)
        task.sites.push_back(problem_.region.projection.toFrame(cover.sites[k].position));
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
