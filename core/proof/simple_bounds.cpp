#include "proof/simple_bounds.h"

#include "proof/erosion.h"
#include "proof/witnesses.h"

#include <numeric>

namespace facilitycover {
namespace {

/// Far more than the rounding in a sum over the most vertices that a region may have.
constexpr double areaError = 1e-10;

/// Picks samples in a given order, each unless it is too near to an earlier pick or an existing site.
class Spreader {
public:
    Spreader(const Problem& problem, Samples samples, Allowance& allowance)
        : samples_(std::move(samples)), tree_(samples_.points), order_(samples_.points.size()),
          allowance_(allowance) {
        std::iota(order_.begin(), order_.end(), 0);
        const PointTree existing(problem.existing);
        for (const Vec3& point : samples_.points)
            served_.push_back(existing.nearest(point).distance);
        allowance_.spend((problem.existing.empty() ? 0.15 : 0.4) * sizeOf(order_));
    }

    /// Sweeping across the region packs the picks closely, and the outline has more room than the inside.
    void shuffle(Random& random) {
        const Vec3 direction = unit({random.bell(), random.bell(), 0});
        const bool outlineFirst = random.chance(0.5);
        std::vector<double> keys;
        for (const Vec3& point : samples_.points)
            keys.push_back(dot(point, direction) -
                           (outlineFirst && sizeOf(keys) < samples_.onOutline ? 10 : 0));
        std::stable_sort(order_.begin(), order_.end(), [&](int a, int b) { return keys[a] < keys[b]; });
        allowance_.spend(1 + 0.1 * sizeOf(order_));
    }

    /// Up to `most` samples that are more than twice the radius apart.
    Positions pick(double radius, int most) {
        Positions picks;
        std::vector<char> blocked(order_.size());
        for (const int sample : order_) {
            if (blocked[sample] != 0 || served_[sample] <= radius)
                continue;
            picks.push_back(samples_.points[sample]);
            if (sizeOf(picks) == most)
                break;
            tree_.near(picks.back(), square(2 * radius),
                       [&](int other, const Vec3&, double) { blocked[other] = 1; });
        }
        allowance_.spend(1 + 0.03 * sizeOf(order_));
        return picks;
    }

private:
    Samples samples_;
    PointTree tree_;
    std::vector<double> served_;
    std::vector<int> order_;
    Allowance& allowance_;
};

/// The least radius at which two of the witnesses can share a site, or one is served already.
double sharingRadius(const Problem& problem, const Positions& witnesses) {
    const PointTree tree(witnesses);
    const PointTree existing(problem.existing);
    double radius = infinity;
    for (int k = 0; k < sizeOf(witnesses); ++k) {
        const double gap = tree.nearest(witnesses[k], k).distance;
        radius = std::min({radius, problem.frame().toChord(problem.frame().toLength(gap) / 2),
                           existing.nearest(witnesses[k]).distance});
    }
    return radius;
}

} // namespace

double leastArea(const Problem& problem) {
    const double drawn = std::max(0.0, problem.shape().area() - areaError);
    if (!problem.region.projection.mayOverlap())
        return drawn;
    constexpr double work = 5e4; // too little to need a look at the clock
    Run run(Options{});
    Allowance allowance(work, run);
    return erodedArea(problem.shape(), 0, 2e-3 * drawn, allowance);
}

double areaBound(const Claim& claim) {
    // On a sphere too, a disc's area is pi times its chord squared.
    return std::sqrt(leastArea(claim.problem) / (pi * (claim.count + claim.problem.firstNew())));
}

double reachBound(const Problem& problem, const Vec3& witness) {
    if (problem.siting.encloses(witness) || isNearOutline(*problem.siting.outline(), witness, 0))
        return 0;
    return std::min(problem.siting.outline()->nearest(witness).distance,
                    PointTree(problem.existing).nearest(witness).distance);
}

Positions proveBySpreading(Claim& claim, Random& random, Allowance& allowance) {
    const Problem& problem = claim.problem;
    // Sampling takes about a third of the work, and a site has about three squared radii to itself.
    const int sites = claim.count + problem.firstNew();
    const double samplesPerSite = std::min({300.0, 0.2 * allowance.left() / sites, 4e5 / sites});
    // Coarse samples cannot improve on the area of a compact region.
    if (samplesPerSite < (claim.proved < 0.85 * claim.goal ? 4 : 30))
        return {};
    const double scale = std::min(claim.ceiling, problem.shape().span() / std::sqrt(sites));
    Spreader spreader(
        problem, sampleRegion(problem.shape(), scale * std::sqrt(3.5 / samplesPerSite), random, allowance),
        allowance);
    Positions best;
    double low = 0;
    constexpr int sweeps = 16;
    constexpr int halvings = 7;
    for (int sweep = 0; sweep < sweeps && low < claim.goal && !allowance.isSpent(); ++sweep) {
        spreader.shuffle(random);
        double high = scale;
        for (int k = 0; k < (low > 0 ? halvings : 4 * halvings) && low < high && !allowance.isSpent(); ++k) {
            // A later sweep must first show that it can beat the earlier ones.
            const double radius = low > 0 && k == 0 ? low : (std::max(low, high / 2) + high) / 2;
            Positions picks = spreader.pick(radius, claim.count + 1);
            if (sizeOf(picks) <= claim.count) {
                high = radius;
                continue;
            }
            low = sharingRadius(problem, picks);
            allowance.spend(0.5 * claim.count);
            best = std::move(picks);
        }
    }
    claim.proved = std::max(claim.proved, low);
    return best;
}

Positions proveByRemoteCorners(Claim& claim, Allowance& allowance) {
    const Problem& problem = claim.problem;
    const Zones zones =
        surveyZones(problem.shape(), problem.existing, closeEnough * claim.ceiling, allowance);
    constexpr int cornersPerSite = 20;
    Samples corners{missedCorners(zones, 0)};
    corners.points.resize(std::min(sizeOf(corners.points), cornersPerSite * (claim.count + 1)));
    for (Vec3& corner : corners.points)
        corner = witnessNear(problem.shape(), corner);
    allowance.spend(sizeOf(corners.points));

    Spreader spreader(problem, std::move(corners), allowance);
    Positions best;
    double high = claim.ceiling;
    for (int halving = 0; halving < 10 && !claim.isSettled(); ++halving) {
        allowance.run().poll();
        const double radius = (claim.proved + high) / 2;
        if (Positions picks = spreader.pick(radius, claim.count + 1); sizeOf(picks) > claim.count) {
            claim.proved = std::max(claim.proved, sharingRadius(problem, picks));
            best = std::move(picks);
        } else {
            high = radius;
        }
    }
    return best;
}

} // namespace facilitycover
