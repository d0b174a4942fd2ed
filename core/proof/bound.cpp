#include "proof/bound.h"

#include "proof/exhaustion.h"
#include "proof/hexagons.h"
#include "proof/simple_bounds.h"
#include "proof/weighing.h"
#include "proof/witnesses.h"

#include <array>
#include <iterator>

namespace facilitycover {
namespace {

/// For each squared site. With less, the first leap seldom ends.
constexpr double leastLeapWork = 20;
/// For each site. With less, the samples are too coarse.
constexpr double leastSpreadingWork = 100;

/// Between chords for the outlines as traced, and true lengths for the outlines as drawn.
class Conversion {
public:
    Conversion(const Problem& problem, double longest) : frame_(problem.frame()) {
        // The frame stretches no path by as much as 1%.
        const double chord = frame_.toChord(1.01 * longest);
        constexpr double rounding = 1e-11;
        stretch_ = problem.region.stretchWithin(chord) * (1 + rounding);
        // A witness is lifted from a traced edge to the surface, and so may stray twice.
        margin_ = 2 * tracingError(frame_);
        if (problem.siting.outline() != nullptr && !problem.siting.isDiscrete())
            margin_ += tracingError(frame_, problem.shape().span() + chord);
    }

    double toLength(double chord) const { return frame_.toLength(std::max(0.0, chord - margin_)) / stretch_; }
    double toChord(double length) const { return frame_.toChord(length * stretch_) + margin_; }

private:
    const Frame& frame_;
    double stretch_;
    double margin_;
};

/// `corners` are the witnesses so far, and are returned unless it finds better ones.
Positions raiseBySpreading(Claim& claim, Positions corners, Random& random, Allowance& allowance) {
    // Hexagons or leaps that have come this far leave nothing for samples to find.
    const bool far = claim.proved > 0.88 * claim.goal && (claim.count > fewSites || !corners.empty());
    if (!claim.problem.existing.empty()) {
        const double known = claim.proved;
        Positions remote = proveByRemoteCorners(claim, allowance);
        if (corners.empty() || claim.proved > known)
            corners = std::move(remote);
    }
    if (far)
        return corners;
    const double before = claim.proved;
    // Many samples miss the cache, and cost more than is counted.
    const double affordable = allowance.left() / std::max(1.0, std::log10(claim.count) - 1.5);
    const double wanted = std::max(claim.count <= fewSites ? 0 : 0.03 * affordable, 300.0 * claim.count);
    // A thin region has next to no area, and only spreading says anything about it.
    const double needed = claim.proved < 0.7 * claim.goal ? leastSpreadingWork * claim.count : 0;
    Allowance part(std::max(needed, std::min(affordable, wanted)), allowance.run());
    Positions spread = proveBySpreading(claim, random, part);
    allowance.spend(part.spent());
    return corners.empty() || claim.proved > before ? spread : corners;
}

/// Whether the allowed ground is in so many pieces that heeding it costs more than it gains.
bool isScattered(const Claim& claim) {
    const Shape* outline = claim.problem.siting.outline();
    return outline != nullptr && outline != &claim.problem.shape() &&
           claim.problem.siting.pieceCount() > 100 * claim.count;
}

/// Whether exhaustion is worth a thread beside weighing. With many sites it needs much work for each.
bool canAffordExhaustion(const Claim& claim, double work) {
    return claim.count <= 50 || (claim.count <= mostSitesForExhaustion && work > 2e4 * claim.count);
}

/// Runs the two strong methods side by side, since which is the better depends on the region.
void raiseInTwoLanes(Claim& claim, const Positions& spread, const Positions& exhausted, double work,
                     Run& run) {
    // A bound for sites anywhere holds under any rules.
    const Problem& problem = claim.problem;
    const Problem free{problem.region, Siting(problem.region), problem.existing};
    std::array<Claim, 2> lanes{
        Claim{isScattered(claim) ? free : problem, claim.count, claim.proved, claim.goal, claim.ceiling},
        claim};
    const bool both = canAffordExhaustion(claim, work);
    run.forEach(both ? 2 : 1, [&](int lane) {
        Random random(lane);
        // Alone, weighing has both threads for much of its work.
        Allowance allowance(both ? work : 1.4 * work, run);
        if (lane == 1) {
            proveByExhaustion(lanes[lane], exhausted, random, allowance);
            return;
        }
        // With few sites the weights settle early, and are a good start for exhaustion.
        const double enough = std::max(2e4, work / 60) * claim.count;
        const Positions weighty = allowance.lend(
            enough, [&](Allowance& part) { return proveByWeighing(lanes[lane], spread, random, part); });
        if (both)
            proveByExhaustion(lanes[lane], weighty, random, allowance);
    });
    claim.proved = std::max(lanes[0].proved, lanes[1].proved);
}

/// The cheap arguments come first. Seeds are fixed, since a proof has no need of the user's.
void raiseByAll(Claim& claim, const ProofTask& task, Run& run) {
    const Vec3 remote = witnessNear(claim.problem.shape(), task.remotePoint);
    claim.proved = std::max(areaBound(claim), reachBound(claim.problem, remote));
    if (claim.isSettled() || task.work <= 0)
        return;
    Random random(1);
    Allowance allowance(task.work, run);
    Positions corners;
    if (claim.count > fewSites) {
        // With much work for each site weighing does better, and needs the hexagons only for a start.
        const bool ample = task.work > 3000.0 * (claim.count + claim.problem.firstNew());
        Allowance part((ample ? 0.05 : 0.85) * task.work, run);
        proveByHexagons(claim, part);
        allowance.spend(part.spent());
    } else if (task.work >= leastLeapWork * square(claim.count)) {
        const double work = std::min(0.8 * task.work, std::max(2500.0, 0.15 * task.work));
        corners = allowance.lend(
            work, [&](Allowance& part) { return proveByLeaps(claim, task.sites, random, part); });
    }
    const Positions spread = raiseBySpreading(claim, std::move(corners), random, allowance);
    run.advance(0.1);

    if (!canAffordWeighing(claim, allowance.left())) {
        if (claim.count <= mostSitesForExhaustion)
            proveByExhaustion(claim, spread, random, allowance);
        return;
    }
    const Positions exhausted =
        allowance.lend(claim.count <= fewSites ? 0.15 * task.work : 0,
                       [&](Allowance& part) { return proveByExhaustion(claim, spread, random, part); });
    run.advance(0.2);
    if (!claim.isSettled())
        raiseInTwoLanes(claim, spread, exhausted, allowance.left(), run);
}

/// An existing site that is beyond the ceiling from the region serves nothing in any better layout. It is
/// left out, since most arguments would count it as a disc.
void raise(Claim& claim, ProofTask task, Run& run) {
    const Problem& problem = claim.problem;
    const auto isInReach = [&](const Vec3& site) {
        return problem.shape().contains(site) || isNearOutline(problem.shape(), site, 1.01 * claim.ceiling);
    };
    Positions near;
    std::copy_if(problem.existing.begin(), problem.existing.end(), std::back_inserter(near), isInReach);
    if (near.size() == problem.existing.size())
        return raiseByAll(claim, task, run);
    if (!task.sites.empty()) {
        task.sites.erase(task.sites.begin(), task.sites.begin() + problem.firstNew());
        task.sites.insert(task.sites.begin(), near.begin(), near.end());
    }
    const Problem narrowed{problem.region, problem.siting, std::move(near)};
    Claim part{narrowed, claim.count, claim.proved, claim.goal, claim.ceiling};
    raiseByAll(part, task, run);
    claim.proved = std::min(part.proved, 1.01 * claim.ceiling);
}

} // namespace

double lowerBound(const Problem& problem, const ProofTask& task, double reached, Run& run) {
    const double ceiling = problem.frame().toChord(reached);
    Claim claim{problem, task.count, 0, ceiling * (1 - closeEnough), ceiling};
    raise(claim, task, run);
    return Conversion(problem, problem.frame().toLength(claim.proved)).toLength(claim.proved);
}

bool provesOutOfReach(const Problem& problem, const ProofTask& task, double length, Run& run) {
    const double goal = Conversion(problem, length).toChord(length) * (1 + 1e-12);
    Claim claim{problem, task.count, 0, goal, 1.01 * goal};
    raise(claim, task, run);
    return claim.proved >= goal;
}

} // namespace facilitycover
