#include "search/hopper.h"

#include <numeric>

namespace facilitycover {
namespace {

/// The other hops shake sites: now and then all of them, and otherwise those around one corner.
constexpr double relocateChance = 0.75;
constexpr double shakeAllChance = 0.25;
/// The widest shakes, in levels.
constexpr double spreadOfAll = 0.35;
constexpr double spreadOfFew = 0.7;

} // namespace

Hopper::Hopper(Surveyor& surveyor, Relaxer& relaxer, Strained& state, Level level, Random& random)
    : surveyor_(surveyor), problem_(surveyor.problem()), relaxer_(relaxer), state_(state), level_(level),
      random_(random) {}

bool Hopper::hop(double allowance) {
    if (!stocked_)
        takeStock();
    Patch& patch = trial_.patch;
    patch = state_.patch;
    const double kind = random_.uniform();
    if (kind > relocateChance || !relocate(patch)) {
        if (random_.chance(shakeAllChance)) {
            std::vector<int> all(patch.freeCount);
            std::iota(all.begin(), all.end(), 0);
            shake(patch, all, random_.uniform(0.3, 1) * spreadOfAll);
        } else {
            shake(patch, tree_.nearestFew(hotCorner(), 3 + random_.below(10)),
                  random_.uniform(0.4, 1) * spreadOfFew);
        }
    }
    const double toBeat = state_.strain + allowance;
    const Precedent precedent{state_.patch.sites, tree_, state_.survey};
    relaxer_.relax(trial_, level_, toBeat, &precedent);
    if (!(trial_.strain < toBeat))
        return false;
    std::swap(state_, trial_);
    stocked_ = false;
    return true;
}

void Hopper::takeStock() {
    const Patch& patch = state_.patch;
    tree_.build(patch.sites);
    losses_.assign(patch.freeCount, -1);
    hot_.clear();
    heat_.clear();
    TermValue corner;
    for (const Term& term : state_.survey.terms) {
        if (!term.evaluate(problem_.frame(), patch.sites, 0, corner))
            continue;
        if (focus_ && term.sites[0] >= patch.freeCount && distance(corner.pivot, *focus_) > level_.radius)
            continue;
        const double excess = std::max(0.0, corner.value / level_.radius - 1) / level_.knee();
        hot_.push_back(problem_.frame().toSurface(corner.pivot));
        heat_.push_back((heat_.empty() ? 0 : heat_.back()) + excess + 1e-3);
    }
    surveyor_.charge(0.1 * sizeOf(patch.sites) + 0.03 * sizeOf(state_.survey.terms));
    stocked_ = true;
}

/// A random corner, most likely a badly served one.
Vec3 Hopper::hotCorner() {
    if (hot_.empty())
        return state_.patch.sites[random_.below(state_.patch.freeCount)];
    return hot_[std::lower_bound(heat_.begin(), heat_.end(), random_.uniform() * heat_.back()) -
                heat_.begin()];
}

double Hopper::lossOf(int site) {
    if (losses_[site] < 0)
        losses_[site] = surveyor_.lossOf(state_.patch, tree_, site, level_.radius);
    return losses_[site];
}

/// Moves a site that is little missed to a badly served corner. This is what shares sites out among islands.
bool Hopper::relocate(Patch& patch) {
    if (sizeOf(patch.sites) < 2)
        return false;
    int site = random_.below(patch.freeCount);
    const int rivals = static_cast<int>(std::pow(patch.freeCount * 0.5, random_.uniform()));
    for (int k = 0; k < rivals; ++k) {
        const int rival = random_.below(patch.freeCount);
        site = lossOf(rival) < lossOf(site) ? rival : site;
    }
    // In a window, the ground that is given up must fall to a watched site.
    if (lossOf(site) > (focus_ ? 2.2 : 4) * level_.radius && random_.chance(focus_ ? 1 : 0.9))
        return false;
    const Vec3 target = problem_.jitter(hotCorner(), 0.1 * level_.radius, random_);
    patch.cap += tree_.nearest(patch.sites[site], site).distance;
    patch.sites[site] = problem_.siting.project(target);
    return true;
}

void Hopper::shake(Patch& patch, const std::vector<int>& sites, double spread) {
    double longestMove = 0;
    for (const int site : sites) {
        if (site >= patch.freeCount)
            continue;
        const Vec3 moved =
            problem_.siting.project(problem_.jitter(patch.sites[site], spread * level_.radius, random_));
        longestMove = std::max(longestMove, distance(moved, patch.sites[site]));
        patch.sites[site] = moved;
    }
    surveyor_.charge(0.3 * sizeOf(sites));
    patch.cap += longestMove;
}

} // namespace facilitycover
