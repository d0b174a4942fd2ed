#include "candidates/descent.h"

#include "candidates/candidates.h"
#include "measure/measure.h"
#include "problem/chebyshev_step.h"
#include "problem/resize.h"
#include "proof/witnesses.h"
#include "setcover/swapping.h"

namespace facilitycover {
namespace {

/// Below this step the next target is simply any improvement.
constexpr double leastStep = 2e-4;
/// Branching copies the sets at each level, and has no hope with more entries.
constexpr double mostEntriesToBranch = 1e6;

} // namespace

Descent::Descent(const Problem& problem, const CandidateIndex& index, int count, bool exact, Random random)
    : problem_(problem), index_(index), count_(count), exact_(exact), random_(random),
      witnesses_(problem, index) {}

Positions Descent::sitesOf(const std::vector<int>& chosen) const {
    Positions sites = problem_.existing;
    for (const int candidate : chosen)
        sites.push_back(index_.points[candidate]);
    return sites;
}

std::vector<int> Descent::nearestTo(const Positions& layoutSites) const {
    return distinctNearest(index_.tree, {layoutSites.begin() + problem_.firstNew(), layoutSites.end()},
                           count_);
}

bool Descent::isFinished() const {
    return stuck_ || bound_ >= best_.length * (1 - optimalityTolerance);
}

void Descent::adopt(const Selection& selection) {
    if (selection.length < best_.length) {
        best_ = selection;
        current_ = selection.chosen;
    }
}

void Descent::offer(const Positions& layoutSites, Allowance& allowance) {
    const double before = best_.length;
    recentre(nearestTo(layoutSites), allowance);
    if (best_.length < before)
        current_ = best_.chosen;
}

/// Surveys a selection, and takes note if it is the best.
Zones Descent::assess(const std::vector<int>& chosen, Allowance& allowance) {
    Zones zones = surveyZones(problem_.shape(), sitesOf(chosen), 0, allowance);
    const double length = problem_.frame().toLength(zones.radius + 2 * tracingError(problem_.frame()));
    if (length < best_.length) {
        best_ = {chosen, zones.radius, length};
        allowance.run().announce(count_, length);
    }
    return zones;
}

/// Lebedev's steps, from candidate to candidate.
void Descent::recentre(std::vector<int> chosen, Allowance& allowance) {
    constexpr int maxSteps = 10;
    for (int step = 0; step < maxSteps; ++step) {
        const Zones zones = assess(chosen, allowance);
        Positions sites = sitesOf(chosen);
        allowance.spend(10.0 * count_);
        if (allowance.isSpent() ||
            moveToCentres(problem_, zones, sites, allowance.run().poller()).longestMove == 0)
            break;
        chosen = nearestTo(sites);
    }
}

void Descent::run(double goal, Allowance& allowance) {
    const double work = allowance.left();
    while (!isFinished() && best_.chord > goal && !allowance.isSpent()) {
        const bool last = step_ < leastStep;
        const double target = best_.length * (1 - (last ? optimalityTolerance : step_));
        const double patience = last ? infinity : 0.4 * work;
        const Verdict verdict =
            target <= bound_ ? Verdict::Impossible
                             : allowance.lend(patience, [&](Allowance& part) { return reach(target, part); });
        if (verdict == Verdict::Impossible)
            bound_ = std::max(bound_, target);
        if (verdict == Verdict::Covered) {
            recentre(best_.chosen, allowance);
        } else if (verdict == Verdict::Impossible || !allowance.isSpent()) {
            step_ /= 2;
            current_ = best_.chosen;
        }
    }
}

Verdict Descent::reach(double target, Allowance& allowance) {
    witnesses_.aimAt(target, 100 + 40 * count_, allowance);
    while (!allowance.isSpent()) {
        if (const Verdict verdict = coverWitnesses(allowance); verdict != Verdict::Covered)
            return verdict;
        const bool added = addMissedPoints(target, allowance);
        if (best_.length <= target * (1 + optimalityTolerance / 2))
            return Verdict::Covered;
        // Only a CRS that does not lead back to where it started can hide the worst point from the witnesses.
        stuck_ = !added;
        if (stuck_)
            break;
    }
    return Verdict::Undecided;
}

/// Swapping finds covers, and branching shows that there is none. They take turns, with ever more work.
Verdict Descent::coverWitnesses(Allowance& allowance) {
    const Family& holders = witnesses_.holders();
    for (int witness = 0; witness < holders.size(); ++witness) {
        if (holders[witness].size() == 0)
            return Verdict::Impossible;
    }
    const Family sets = holders.transposed();
    allowance.spend(0.005 * (sets.entries() + sets.size()));
    const bool provable = exact_ && sets.entries() <= mostEntriesToBranch;
    while (!allowance.isSpent()) {
        const double turn = provable ? std::max(branchingWork_, 0.3 * sets.entries()) : infinity;
        if (allowance.lend(turn, [&](Allowance& part) {
                return coverBySwapping(sets, holders, current_, witnesses_.urgency(), random_, part);
            }))
            return Verdict::Covered;
        if (!provable)
            break;
        // The simplex method should leave most of the work for branching.
        const Root root = turn > 0.005 * holders.size() * sets.entries() ? Root::Simplex : Root::Approximate;
        const Decision decision =
            allowance.lend(turn, [&](Allowance& part) { return decideCover(sets, count_, root, part); });
        if (decision.verdict == Verdict::Covered) {
            Positions sites = sitesOf(decision.chosen);
            addSites(problem_, sites, problem_.firstNew() + count_, infinity, allowance.run());
            current_ = nearestTo(sites);
        }
        if (decision.verdict != Verdict::Undecided)
            return decision.verdict;
        branchingWork_ = allowance.isSpent() ? branchingWork_ : 2 * turn;
    }
    return Verdict::Undecided;
}

/// Returns whether any witness was added.
bool Descent::addMissedPoints(double target, Allowance& allowance) {
    const Frame& frame = problem_.frame();
    const Zones zones = assess(current_, allowance);
    std::vector<char> isChosen(index_.points.size());
    for (const int candidate : current_)
        isChosen[candidate] = 1;
    const double slack = frame.toLength(2 * tracingError(frame));
    bool added = false;
    for (const Vec3& corner : missedCorners(zones, frame.toChord(target))) {
        if (!allowance.isSpent())
            added =
                witnesses_.addIfMissed({witnessNear(problem_.shape(), corner), slack}, isChosen, allowance) ||
                added;
    }
    if (added || best_.length <= target || allowance.isSpent())
        return true;

    // The frame cannot tell whether this selection meets the target, so it is measured on the ground.
    std::vector<Site> sites;
    for (const Point position : index_.existingPositions)
        sites.push_back({position});
    for (const int candidate : current_)
        sites.push_back({problem_.siting.candidates()[candidate].position});
    const Cover cover = measureCover(problem_.region, std::move(sites), allowance.run());
    allowance.spend((frame.isPlane() ? 5.0 : 50.0) * (sizeOf(cover.sites) + 4));
    if (cover.radius < best_.length)
        best_ = {current_, zones.radius, cover.radius};
    return witnesses_.addIfMissed({problem_.region.projection.toFrame(cover.worst), 0}, isChosen, allowance);
}

} // namespace facilitycover
