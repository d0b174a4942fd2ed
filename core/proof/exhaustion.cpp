#include "proof/exhaustion.h"

#include "geometry/enclosing_circle.h"
#include "geometry/point_tree.h"
#include "problem/chebyshev_step.h"
#include "proof/maximal_discs.h"
#include "proof/witnesses.h"
#include "setcover/branching.h"
#include "setcover/swapping.h"

#include <utility>

namespace facilitycover {
namespace {

/// The chord of the unit sphere up to which discs are convex, with some room.
constexpr double widestChord = 1.4;
/// The share of the gap that one step tries to close. The cost of a step soars as it nears the optimum.
constexpr double longestStride = 0.7;

bool affordsARound(const Claim& claim, Allowance& allowance) {
    constexpr double leastWorkPerSite = 30;
    return !allowance.isSpent() &&
           allowance.left() >= leastWorkPerSite * (claim.count + claim.problem.firstNew());
}

class Exhaustion {
public:
    Exhaustion(Claim& claim, Positions witnesses, Random& random, Allowance& allowance)
        : claim_(claim), problem_(claim.problem), random_(random), allowance_(allowance),
          witnesses_(std::move(witnesses)), steps_(allowance.left() > 1e5 ? 2 : 0) {}

    Positions run() {
        const double widest = widestRadius();
        double stride = std::min(0.5, 3.0 / claim_.count);
        while (!claim_.isSettled() && claim_.proved < widest) {
            const double gap =
                std::min(claim_.ceiling - claim_.proved, 0.3 * std::max(claim_.proved, claim_.ceiling / 4));
            const double radius = std::min({claim_.proved + stride * gap, claim_.goal, widest});
            const double before = allowance_.spent();
            const Verdict verdict = decide(radius, longestStride + 0.1);
            if (verdict == Verdict::Undecided)
                break;
            if (verdict == Verdict::Impossible)
                claim_.proved = radius;
            // Strides shorten as their cost nears what is left, since an unfinished one is lost.
            const double cost = allowance_.spent() - before + 1;
            stride =
                std::clamp(0.08 * std::log(1 + std::max(0.0, allowance_.left()) / cost), 0.03, longestStride);
        }
        return std::move(witnesses_);
    }

    Positions leap(const Positions& layout) {
        addFarCorners(layout);
        double cost = 0;
        for (const double gap : {0.07, 0.028, 0.008}) {
            const double radius = std::min((1 - gap) * claim_.ceiling, claim_.goal);
            if (radius <= claim_.proved)
                continue;
            // Each leap costs more than the last, and an unfinished one is lost.
            if (radius > widestRadius() || 1.5 * cost > allowance_.left())
                break;
            const double before = allowance_.spent();
            if (decide(radius, 1) != Verdict::Impossible)
                break;
            claim_.proved = radius;
            cost = allowance_.spent() - before;
        }
        return std::move(witnesses_);
    }

private:
    double widestRadius() const {
        return problem_.frame().isPlane() ? infinity : widestChord / problem_.frame().curvature();
    }

    /// A few corners of each zone, the farthest first and well apart, which are what holds its site in place.
    void addFarCorners(const Positions& layout) {
        constexpr int cornersPerZone = 6;
        const Zones zones = surveyZones(problem_.shape(), layout, 1e-3 * claim_.ceiling, allowance_);
        for (int site = problem_.firstNew(); site < sizeOf(layout); ++site) {
            Positions corners = zones.pointsOf(site);
            for (int k = 0; k < cornersPerZone && !corners.empty(); ++k) {
                const Vec3 farthest =
                    *std::max_element(corners.begin(), corners.end(), [&](const Vec3& a, const Vec3& b) {
                        return squaredDistance(a, layout[site]) < squaredDistance(b, layout[site]);
                    });
                const auto isNear = [&](const Vec3& p) {
                    return distance(p, farthest) <= 0.3 * claim_.ceiling;
                };
                if (std::none_of(witnesses_.begin(), witnesses_.end(), isNear))
                    witnesses_.push_back(witnessNear(problem_.shape(), farthest));
                corners.erase(std::remove_if(corners.begin(), corners.end(), isNear), corners.end());
            }
        }
    }

    /// Impossible proves the radius too small. Covered says only that a layout has come so near to it that
    /// the radius lies more than `boldest` of the way from what is proved to the ceiling.
    Verdict decide(double radius, double boldest) {
        for (const Vec3& witness : beyondExisting(problem_, std::exchange(witnesses_, {}), radius))
            addWitness(witness, radius);
        Discs discs;
        while (true) {
            Decision decision = coverWitnesses(discs, radius);
            if (decision.verdict != Verdict::Covered)
                return decision.verdict;
            centreSites(discs, decision.chosen);
            if (!addMissedPoints(radius))
                lowerCeiling(radius);
            if (radius > claim_.goal || radius > claim_.proved + boldest * (claim_.ceiling - claim_.proved))
                return Verdict::Covered;
        }
    }

    void lowerCeiling(double radius) {
        claim_.ceiling = std::min(claim_.ceiling, radius);
        claim_.goal = std::min(claim_.goal, radius * (1 - closeEnough));
    }

    bool addWitness(const Vec3& witness, double radius) {
        allowance_.spend(0.002 * sizeOf(witnesses_));
        const auto crowds = [&](const Vec3& other) {
            return squaredDistance(other, witness) < square(leastWitnessGap * radius);
        };
        if (std::any_of(witnesses_.begin(), witnesses_.end(), crowds))
            return false;
        witnesses_.push_back(witness);
        return true;
    }

    /// Swapping from the last sites finds most covers sooner than branching does. Brings the discs up to
    /// date.
    Decision coverWitnesses(Discs& discs, double radius) {
        const auto take = [&](std::optional<Discs> found) {
            if (found)
                discs = std::move(*found);
            return found.has_value();
        };
        const bool complete = discs.sets.elementCount() == 0;
        if (!take(complete ? maximalDiscs(problem_, witnesses_, radius, allowance_)
                           : updatedDiscs(problem_, discs, witnesses_, radius, allowance_)))
            return {};
        if (discs.sets.size() > claim_.count) {
            std::vector<int> chosen = distinctNearest(PointTree(discs.centres), sites_, claim_.count);
            allowance_.spend(0.004 * discs.sets.entries() + 0.1 * discs.sets.size());
            std::vector<int> urgency(witnesses_.size(), 1);
            const double work = 0.05 * discs.sets.entries() + 10.0 * claim_.count + 0.3 * dearestProof_;
            if (allowance_.lend(work, [&](Allowance& part) {
                    return coverBySwapping(discs.sets, discs.sets.transposed(), chosen, urgency, random_,
                                           part);
                }))
                return {Verdict::Covered, chosen};
        }
        const double before = allowance_.spent();
        if (!complete && !take(maximalDiscs(problem_, witnesses_, radius, allowance_)))
            return {};
        Decision decision = decideCover(discs.sets, claim_.count, Root::Approximate, allowance_);
        dearestProof_ = std::max(dearestProof_, allowance_.spent() - before);
        return decision;
    }

    /// A disc's centre is a corner of its lens. From the middle, it misses points that matter more.
    void centreSites(const Discs& discs, const std::vector<int>& chosen) {
        sites_.clear();
        for (const int disc : chosen) {
            Positions held;
            for (const int witness : discs.sets[disc])
                held.push_back(witnesses_[witness]);
            Circle circle = enclosingCircle(problem_.frame(), held);
            if (!problem_.siting.encloses(circle.centre)) {
                const Circle known = circleAbout(problem_.frame().toSurface(discs.centres[disc]), held);
                circle = enclosingCircleOn(*problem_.siting.outline(), held, circle, known);
                allowance_.spend(10);
            }
            sites_.push_back(circle.centre);
            allowance_.spend(1 + 0.05 * sizeOf(held));
        }
    }

    /// Returns false when the sites miss nothing. Points that are still missed after a few of Lebedev's steps
    /// make the better witnesses, since they rule out the nearby layouts too.
    bool addMissedPoints(double radius) {
        Positions sites = problem_.existing;
        sites.insert(sites.end(), sites_.begin(), sites_.end());
        if (sites.empty())
            return addWitness(witnessNear(problem_.shape(), problem_.shape().vertex(0)), radius);
        const PointTree unmoved(sites);
        const auto survey = [&] {
            return surveyZones(problem_.shape(), sites, closeEnough * radius / 4, allowance_);
        };
        const auto addCorners = [&](const Zones& zones) {
            bool added = false;
            for (const Vec3& corner : missedCorners(zones, radius)) {
                const Vec3 witness = witnessNear(problem_.shape(), corner);
                if (unmoved.nearest(witness).distance > radius * (1 + closeEnough / 4))
                    added = addWitness(witness, radius) || added;
            }
            return added;
        };
        const Zones first = survey();
        Zones moved = first;
        for (int step = 0; step < steps_; ++step) {
            moveToCentres(problem_, moved, sites);
            allowance_.spend((problem_.siting.outline() != nullptr ? 5.0 : 1.5) * claim_.count);
            moved = survey();
        }
        lowerCeiling(moved.radius);
        return moved.radius > radius && (addCorners(moved) || addCorners(first));
    }

    Claim& claim_;
    const Problem& problem_;
    Random& random_;
    Allowance& allowance_;
    Positions witnesses_;
    int steps_;       ///< of Lebedev's, which pay only in a long proof
    Positions sites_; ///< the last that covered the witnesses
    double dearestProof_ = 0;
};

} // namespace

Positions proveByLeaps(Claim& claim, const Positions& layout, Random& random, Allowance& allowance) {
    if (layout.empty() || !affordsARound(claim, allowance))
        return {};
    return Exhaustion(claim, {}, random, allowance).leap(layout);
}

Positions proveByExhaustion(Claim& claim, Positions witnesses, Random& random, Allowance& allowance) {
    if (!affordsARound(claim, allowance))
        return witnesses;
    return Exhaustion(claim, std::move(witnesses), random, allowance).run();
}

} // namespace facilitycover
