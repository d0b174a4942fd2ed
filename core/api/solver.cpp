#include "api/solver.h"

#include "api/request_checks.h"
#include "candidates/candidates.h"
#include "lebedev/lebedev.h"
#include "measure/measure.h"
#include "problem/resize.h"
#include "search/budget.h"
#include "search/search.h"
#include "search/tune.h"
#include "spare/spare_sites.h"

namespace facilitycover {
namespace {

/// The share of the radius that it is worth not to build two depots side by side. Seeds differ by more.
constexpr double partingCost = 3e-3;

} // namespace

Solver::Solver(const Region& region, const Rules& rules, const Options& options)
    : run_(checked(options, rules)), problem_(problemOf(region.data(), rules, options.cancelled)),
      existing_(rules.existing), random_(options.seed) {}

int Solver::mostSites() const {
    return problem_.siting.isDiscrete() ? std::min(maxSites, sizeOf(problem_.siting.candidates())) : maxSites;
}

void Solver::requireCount(int count) const {
    checkCount(count, !existing_.empty(), mostSites());
}

double Solver::existingRadius() {
    if (existing_.empty())
        return infinity;
    if (existingRadius_ == 0)
        existingRadius_ = radiusOf(problem_, problem_.existing, infinity, run_);
    return existingRadius_;
}

bool Solver::lowersExistingRadius(const Layout& layout) {
    return layout.radius < existingRadius() * (1 - 1e-7);
}

bool Solver::keepsToThePaper() const {
    return run_.options().method == Method::Lebedev && !problem_.siting.isDiscrete();
}

Layout Solver::search(const Attempt& attempt) {
    if (attempt.count == 0)
        return {problem_.existing, existingRadius()};
    const Random random(random_.next());
    if (keepsToThePaper())
        return lebedevCover(problem_, attempt.count, attempt.given, random, run_);
    const auto budget = problem_.siting.isDiscrete() ? choiceWork : searchWork;
    const double work = attempt.share * budget(attempt.count, run_.options().effort);
    if (problem_.siting.isDiscrete()) {
        CandidateChoice choice = chooseCandidates(problem_, existing_, attempt.count, work, attempt.given,
                                                  attempt.goal, random, run_);
        knownBounds_[attempt.count] = std::max(knownBounds_[attempt.count], choice.bound);
        lastShareUsed_ = std::min(1.0, choice.work / work);
        return std::move(choice.layout);
    }
    Searched found = searchCover(problem_, attempt.count, work, attempt.given, attempt.goal, random, run_);
    lastShareUsed_ = std::min(1.0, found.work / work);
    return std::move(found.layout);
}

bool Solver::shouldStartInside() const {
    return problem_.siting.outline() == nullptr && run_.options().effort == Effort::Quick &&
           !keepsToThePaper();
}

Layout Solver::searchInside(int count) {
    const Problem inside =
        problemOf(problem_.region, {Placement::Inside, existing_, {}, {}}, run_.options().cancelled);
    const double work = searchWork(count, run_.options().effort);
    return searchCover(inside, count, work, {}, 0, Random(random_.next()), run_).layout;
}

Layout Solver::resize(const Layout& layout, int count) {
    return resized(problem_, layout, count, random_, run_);
}

Measured Solver::settle(const Layout& layout) {
    if (sizeOf(layout.sites) == problem_.firstNew() || keepsToThePaper())
        return measured(layout);
    Measured settled = measured(settleSpareSites(problem_, layout, 0, run_));
    if (std::equal(layout.sites.begin(), layout.sites.end(), settled.layout.sites.begin(),
                   [](const Vec3& a, const Vec3& b) { return squaredDistance(a, b) == 0; }))
        return settled;
    // The frame may rank two layouts otherwise than true distances do.
    Measured unsettled = measured(layout);
    return std::move(settled.cover.radius <= unsettled.cover.radius * (1 + 1e-9) ? settled : unsettled);
}

Measured Solver::refine(Layout layout) {
    const int count = sizeOf(layout.sites) - problem_.firstNew();
    // A choice of candidates was made by true distances, and may have been proved optimal.
    if (count == 0 || keepsToThePaper() || problem_.siting.isDiscrete())
        return settle(layout);
    // All layouts that leave the radius as it was look alike to the search.
    if (!lowersExistingRadius(layout))
        layout = resize({problem_.existing, existingRadius()}, count);
    return measured(tuneToEllipsoid(problem_, settleSpareSites(problem_, layout, partingCost, run_), run_));
}

Cover Solver::measure(const Layout& layout) {
    std::vector<Site> sites;
    sites.reserve(layout.sites.size());
    for (int k = 0; k < sizeOf(existing_); ++k)
        sites.push_back({existing_[k], true, k});
    for (const Site& site :
         problem_.siting.toSites({layout.sites.begin() + problem_.firstNew(), layout.sites.end()}))
        sites.push_back(site);
    Cover cover = measureCover(problem_.region, std::move(sites), run_);
    cover.timedOut = run_.timedOut();
    cover.spareSites = layout.spare;
    cover.radiusUnimproved = cover.newSiteCount() > 0 && !lowersExistingRadius(layout);
    return cover;
}

} // namespace facilitycover
