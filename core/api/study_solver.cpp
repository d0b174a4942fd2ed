#include "api/study_solver.h"

#include "api/request_checks.h"
#include "region/region_data.h"

#include <locale>
#include <sstream>

namespace facilitycover {
namespace {

const Options& forStudy(const Options& options) {
    if (options.method == Method::Lebedev)
        throw Error(
            Error::Cause::BadArgument,
            "Lebedev's iteration covers ground as the crow flies, and knows neither roads nor demand. "
            "Use the best method.");
    return options;
}

std::string numberText(double number, int digits) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(digits);
    text << number;
    return text.str();
}

} // namespace

StudySolver::StudySolver(const Study& study, const Rules& rules, const Options& options)
    : study_(study.data()), existing_(rules.existing), run_(checked(forStudy(options), rules)),
      costs_(study_.roads ? roadCosts(study_, rules, run_) : straightCosts(study_, rules, run_)),
      chooser_(*costs_, Random(options.seed)) {
    Allowance any(infinity, run_);
    if (!existing_.empty())
        existingRadius_ = costs_->survey({}, 0, any).worstOfAll().cost;
}

void StudySolver::requireCount(int count) const {
    checkCount(count, !existing_.empty(), costs_->mostSites());
    if (const std::vector<Point> pieces = costs_->piecesWithoutSite(); count < sizeOf(pieces))
        throw Error(Error::Cause::BrokenRoads,
                    "The roads fall into pieces that cannot be driven between, and each needs a site of its "
                    "own. So the "
                    "number of new sites must be at least " +
                        std::to_string(pieces.size()) + ", and " + std::to_string(count) +
                        " is too few. The smallest piece without a site is at " + textOf(pieces.front()) +
                        ". Ask for more sites, or leave a piece out of the region.");
}

double StudySolver::workFor(int count) const {
    // On a few long roads, it is the sites that make the witnesses.
    const double size = std::max(costs_->size(), costs_->hasFreeGround() ? 5 * count : 0);
    const double forSize = 2e5 + 25 * std::pow(size, 1.6);
    const double forCount = 1.3e6 * std::pow(std::max(count, 4), 0.45);
    return atEffort(run_.options().effort, std::min(forSize, forCount) + 100 * costs_->surveyWork());
}

Error StudySolver::beyondAllSites(const Spot& point) const {
    return {Error::Cause::BrokenRoads,
            "No site may stand on the piece of the roads that has " + textOf(costs_->positionOf(point)) +
                ", and no road leads there and back. Allow a site on it, or leave it out of the region."};
}

Choice StudySolver::improved(Choice choice, double share) {
    if (choice.radius() == infinity)
        throw beyondAllSites(choice.worst.spot);
    if (choice.sites.empty()) {
        choice.bound = choice.radius();
        return choice;
    }
    Allowance allowance(share * workFor(sizeOf(choice.sites)), run_);
    run_.expectWork(allowance.left());
    run_.announce(sizeOf(choice.sites), choice.radius());
    chooser_.improve(choice, {}, allowance);
    return choice;
}

Choice StudySolver::search(int count, Spots start, double share) {
    Allowance any(infinity, run_);
    return improved(chooser_.filled(std::move(start), count, any), share);
}

double StudySolver::quickBound(int count) {
    constexpr double fewMilliseconds = 3e4;
    Allowance allowance(fewMilliseconds, run_);
    Choice choice = chooser_.filled({}, count, allowance);
    if (choice.radius() == infinity)
        return 0;
    chooser_.proveRoughly(choice, allowance);
    chooser_.prove(choice, allowance);
    return choice.bound / excess();
}

double StudySolver::excess() const {
    return (study_.roads ? study_.roads->network().projection : study_.ground.value().data().projection)
        .excess();
}

std::string StudySolver::costText(double cost) const {
    const bool timed = study_.roads && study_.roads->network().options.strategy == Strategy::Fastest;
    return numberText(cost, 7) + (timed ? " min" : study_.ground.value().crs() ? " m" : "");
}

void StudySolver::requireAttainable(double limit, double share) {
    const auto [attainable, worst] = costs_->attainable(generous(limit));
    const auto& [point, least] = worst;
    const bool isAllWithin = least <= generous(limit);
    if (share == 1 ? isAllWithin : share <= generous(attainable))
        return;
    const double percent = std::floor(1e4 * attainable) / 100;
    if (isAllWithin)
        throw Error(
            Error::Cause::Impossible,
            "At most " + numberText(percent, 4) +
                "% of the demand can be served: the rest is too far from the roads, or on stray ones, "
                "such as the place " +
                textOf(study_.positionOf(
                    *std::find_if(study_.customers.begin(), study_.customers.end(),
                                  [](const Customer& customer) { return !customer.mooring.isReached(); }))) +
                ". Lower the target, set it to 100% to serve all that the roads reach, allow longer legs, "
                "or mend the roads.");
    throw Error(Error::Cause::Impossible,
                "The place " + textOf(costs_->positionOf(point)) + " cannot be reached within " +
                    costText(limit) +
                    (least < infinity ? ": the nearest position for a site is " + costText(least) + " away"
                                      : ": no site may stand on its piece of the roads") +
                    ". At most " + numberText(percent, 4) + "% of the " +
                    (study_.hasDemand() ? "demand" : "roads' length") + " can be. Raise the limit, " +
                    (share < 1 ? "lower the target, " : "") + "or allow sites nearer to it.");
}

Cover StudySolver::fewest(double limit) {
    // A site moves a little as it is written, so a cover that is very tight is sought again with some room.
    constexpr int tries = 6;
    double goal = generous(limit);
    for (int attempt = 0; attempt < tries; ++attempt) {
        Allowance any(infinity, run_);
        Choice choice = chooser_.filledTo(goal, maxSites, any);
        if (choice.radius() > goal && !choice.isAtFloor)
            throw tooManySites();
        if (choice.radius() > goal) {
            requireAttainable(limit);
            break;
        }
        // The greedy cover has about twice the sites that it will end with.
        Allowance allowance(workFor(sizeOf(choice.sites) / 2), run_);
        run_.beginStage(0, 0.65);
        run_.expectWork(allowance.left());
        const bool isFewest = chooser_.lessen(choice, goal, allowance);
        run_.beginStage(0.65, 1);
        Cover cover = coverOf(improved(std::move(choice), 0.5));
        cover.provedFewest = isFewest && attempt == 0;
        if (cover.radius <= generous(limit))
            return cover;
        goal -= std::min(2 * (cover.radius - goal), 0.05 * goal);
    }
    throw Error(Error::Cause::Impossible,
                "The limit is too near the least that the allowed ground can reach. Raise it slightly.");
}

Measurement StudySolver::measured(const Spots& sites, std::optional<double> limit) {
    std::vector<Site> written;
    for (int k = 0; k < sizeOf(existing_); ++k)
        written.push_back({existing_[k], true, k});
    for (const Site& site : costs_->write(sites))
        written.push_back(site);
    Measurement result =
        measure(study_, std::move(written), limit, Detail::Figures, run_.options().cancelled);
    if (!result.servesEveryPiece && !limit)
        throw Error(
            Error::Cause::BrokenRoads,
            "A site falls where two roads that do not meet lie on top of each other, so it is not clear "
            "which it serves. Remove one of them, or join them.");
    result.cover.timedOut = run_.timedOut();
    result.cover.unreachedCandidates = costs_->unreachedCandidates();
    return result;
}

Cover StudySolver::coverOf(const Choice& choice) {
    Cover cover = measured(choice.sites).cover;
    const bool hasNew = !choice.sites.empty();
    const double resolution = costs_->resolution(cover.radius);
    cover.provedOptimal = hasNew && !costs_->hasFreeGround() && choice.bound >= cover.radius - 2 * resolution;
    // The last target of a proof is a hair below the radius, which would be printed as a gap.
    const double bound = cover.provedOptimal           ? cover.radius
                         : choice.bound > cover.radius ? std::max(0.0, choice.bound - resolution)
                                                       : choice.bound;
    cover.bound = checkedBound(bound, cover.radius) / excess();
    cover.radiusUnimproved = hasNew && choice.radius() >= existingRadius_ - resolution;
    cover.worstIsAtItsBest = hasNew && choice.isAtFloor && choice.radius() > resolution;
    return cover;
}

} // namespace facilitycover
