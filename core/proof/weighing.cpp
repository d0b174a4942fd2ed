#include "proof/weighing.h"

#include "proof/heavy_discs.h"
#include "proof/witnesses.h"
#include "setcover/relaxation.h"

#include <numeric>
#include <utility>

namespace facilitycover {
namespace {

constexpr int maxRounds = 2000;
constexpr double maxSamples = 6e5;

/// Rows or columns of the linear program: points with a value, which go once it has long been 0.
struct Pool {
    Positions points;
    std::vector<double> values;
    std::vector<int> idleRounds;

    int size() const { return sizeOf(points); }

    void add(const Vec3& point, double value = 0, int idle = 0) {
        points.push_back(point);
        values.push_back(value);
        idleRounds.push_back(idle);
    }

    template <class Test>
    Pool aged(int patience, const Test& mayStay) const {
        Pool kept;
        for (int k = 0; k < size(); ++k) {
            const int idle = values[k] > 0 ? 0 : idleRounds[k] + 1;
            if (idle <= patience && mayStay(points[k]))
                kept.add(points[k], values[k], idle);
        }
        return kept;
    }

    Weighted inUse() const {
        Pool used = aged(0, [](const Vec3&) { return true; });
        return {std::move(used.points), std::move(used.values)};
    }
};

double total(const std::vector<double>& weights) {
    return std::accumulate(weights.begin(), weights.end(), 0.0);
}

/// Each round adds the witnesses that the discs serve worst, improves the weights, adds the discs that hold
/// too much, and steers the radius to where the weights just exceed the count. Only the lightening of the
/// heavy discs and the sum that follows are part of the proof.
class Weighing {
public:
    Weighing(Claim& claim, const Positions& witnesses, Random& random, Allowance& allowance)
        : claim_(claim), problem_(claim.problem), random_(random), allowance_(allowance),
          existing_(problem_.existing),
          radius_(std::min(claim.goal,
                           std::clamp(0.9 * claim.ceiling, 1.02 * claim.proved, 1.15 * claim.proved))) {
        const int sites = claim.count + problem_.firstNew();
        const double workPerSite = allowance.left() / sites;
        resolution_ = std::clamp(0.15 / std::sqrt(workPerSite), 2e-4, 0.01);
        const double samplesPerSite =
            std::min({400.0, std::max(60.0, 0.02 * workPerSite), maxSamples / sites});
        samples_ =
            sampleRegion(problem_.shape(), radius_ * std::sqrt(3.5 / samplesPerSite), random, allowance)
                .points;
        sampleTree_.build(samples_);
        allowance.spend(0.3 * sizeOf(samples_));
        for (const Vec3& witness : witnesses)
            witnesses_.add(witness, 0.3);
    }

    Positions run() {
        const double work = allowance_.left();
        Positions best;
        for (int round = 0; round < maxRounds && !claim_.isSettled() && !allowance_.isSpent(); ++round) {
            const double before = allowance_.spent();
            const double progress =
                std::max(1 - allowance_.left() / work, static_cast<double>(round) / maxRounds);
            // From 0, while witnesses are being added, to 1, when the weights hardly move any more.
            const double ripeness = std::clamp((progress - 0.5) / 0.25, 0.0, 1.0);
            if (ripeness == 0)
                addUnderservedSamples(1 - 0.15 / (1 + round / 100.0));
            // Wider discs stand in for their neighbours too. Late on they narrow only slowly, since witnesses
            // that slip out of them unsettle the weights.
            solvedRadius_ = std::max(wideRadius() * (1 + 2 * resolution_),
                                     ripeness > 0 ? solvedRadius_ * (1 - 0.3 * resolution_) : 0);
            improveWeights(0.03 * std::pow(0.1, ripeness));

            Weighted sound = witnesses_.inUse();
            const std::optional<Positions> heavy =
                lightenHeavyDiscs(problem_, sound, radius_, resolution_, random_, allowance_);
            if (!heavy)
                break;
            for (const Vec3& centre : *heavy)
                discs_.add(centre);
            // Groups are dear to find, and gain about as much in one round as in the last.
            const double plain = total(sound.weights) * (1 - weightTolerance) - claim_.count;
            const bool regroup = round % 8 == 3 || (plain <= 0 && plain + rounding_ > -0.5);
            const double surplus = regroup ? surplusOf(sound) : plain;
            rounding_ = regroup ? surplus - plain : rounding_;
            if (surplus > 0 && radius_ > claim_.proved) {
                claim_.proved = radius_;
                best = sound.witnesses;
            }
            steer(plain + rounding_, total(witnesses_.values) - total(sound.weights), round, ripeness,
                  allowance_.left() / (allowance_.spent() - before));
        }
        return best.empty() ? witnesses_.inUse().witnesses : best;
    }

private:
    double wideRadius() const { return radius_ * (1 + resolution_); }

    /// Adds the samples that get least cover from the discs' shares, no two close together.
    void addUnderservedSamples(double enough) {
        std::vector<double> covers(samples_.size());
        const auto cover = [&](const Vec3& centre, double radius, double share) {
            int visits = 60;
            sampleTree_.near(centre, square(radius), [&](int sample, const Vec3&, double) {
                covers[sample] += share;
                ++visits;
            });
            allowance_.spend(0.012 * visits);
        };
        for (int disc = 0; disc < discs_.size() && !allowance_.isSpent(); ++disc) {
            if (discs_.values[disc] > 0)
                cover(discs_.points[disc], wideRadius(), discs_.values[disc]);
        }
        for (const Vec3& site : problem_.existing)
            cover(site, wideRadius(), 1);
        std::vector<std::pair<double, int>> lacking;
        for (int sample = 0; sample < sizeOf(samples_); ++sample) {
            if (covers[sample] < enough)
                lacking.emplace_back(covers[sample] + 1e-3 * random_.uniform(), sample);
        }
        std::sort(lacking.begin(), lacking.end());
        for (const auto& [served, sample] : lacking) {
            if (covers[sample] < 1) {
                witnesses_.add(samples_[sample]);
                cover(samples_[sample], 0.4 * radius_, 1);
            }
        }
        allowance_.spend(0.003 * sizeOf(samples_) + 0.1 * sizeOf(lacking));
    }

    Family discsAbout(const Positions& centres, const Positions& points, double radius) {
        // Centres that are close together share one search of the tree.
        const double close = 0.5 * radius;
        const PointTree tree(points);
        const PointTree centreTree(centres);
        std::vector<int> batchOf(centres.size(), -1);
        Family batches(sizeOf(points));
        Family discs(sizeOf(points));
        std::vector<int> held(points.size());
        double tests = 0;
        for (int disc = 0; disc < sizeOf(centres); ++disc) {
            if (disc % 4096 == 4095)
                allowance_.run().poll();
            const Vec3& centre = centres[disc];
            if (batchOf[disc] < 0) {
                centreTree.near(centre, square(close),
                                [&](int other, const Vec3&, double) { batchOf[other] = batches.size(); });
                tree.near(centre, square((radius + close) * (1 + 1e-9)),
                          [&](int point, const Vec3&, double) { batches.add(point); });
                batches.close();
            }
            int* end = held.data();
            for (const int point : batches[batchOf[disc]]) {
                *end = point;
                end += static_cast<int>(squaredDistance(points[point], centre) <= square(radius));
            }
            discs.append(Family::Members{held.data(), end});
            tests += batches[batchOf[disc]].size();
        }
        allowance_.spend(0.2 * sizeOf(points) + 0.3 * discs.size() + 0.015 * batches.entries() +
                         0.002 * tests);
        return discs;
    }

    void improveWeights(double pace) {
        // What an existing site reaches must carry no weight.
        witnesses_ =
            witnesses_.aged(1, [&](const Vec3& at) { return existing_.nearest(at).distance > radius_; });
        allowance_.spend((problem_.existing.empty() ? 0.03 : 0.2) * witnesses_.size());
        discs_ = discs_.aged(4, [](const Vec3&) { return true; });
        Relaxation relaxation{std::move(discs_.values), std::move(witnesses_.values)};
        improve(discsAbout(discs_.points, witnesses_.points, solvedRadius_), relaxation, 10, pace,
                allowance_);
        discs_.values = std::move(relaxation.shares);
        witnesses_.values = std::move(relaxation.weights);
        // A witness that no disc holds would grow without end.
        for (double& weight : witnesses_.values)
            weight = std::min(weight, 1 + 2 * resolution_);
    }

    /// By how much sound weights exceed the count. Witnesses that no disc can link need whole discs of their
    /// own, so the weight of each group but the heaviest is rounded up.
    double surplusOf(const Weighted& sound) {
        const std::vector<int> groups =
            linkedGroups(discsAbout(sound.witnesses, sound.witnesses, 2 * radius_));
        std::vector<double> sums(groups.size() + 1);
        for (int k = 0; k < sizeOf(groups); ++k)
            sums[groups[k]] += sound.weights[k] * (1 - weightTolerance);
        std::iter_swap(sums.begin(), std::max_element(sums.begin(), sums.end()));
        return std::accumulate(sums.begin() + 1, sums.end(), sums.front() - claim_.count,
                               [](double sum, double weight) { return sum + std::ceil(weight); });
    }

    /// `lost` is the weight that lightening took, over half of which comes back as the weights settle.
    void steer(double surplus, double lost, int round, double ripeness, double roundsLeft) {
        constexpr int warmUpRounds = 4;
        if (round < warmUpRounds)
            return;
        // Towards the end each failure lowers the radius more, so that some round succeeds.
        failures_ = surplus > 0 || ripeness == 0 ? 0 : failures_ + 1;
        // So does having few rounds left.
        const double haste = surplus > 0 ? 0 : std::min(0.8, 2 / std::max(1.0, roundsLeft));
        const double gain =
            std::max(0.3 / (1 + round / 15.0) + 0.05 * ripeness * std::min(failures_, 10), haste);
        const double hope = 0.6 * (1 - ripeness) * lost;
        const double room = (surplus + hope) / claim_.count - 0.2 * resolution_;
        radius_ =
            std::clamp(radius_ * (1 + std::clamp(gain * room, -0.02, 0.01)), claim_.proved, claim_.goal);
    }

    Claim& claim_;
    const Problem& problem_;
    Random& random_;
    Allowance& allowance_;
    const PointTree existing_;
    double radius_;
    double solvedRadius_ = 0; ///< of the discs in the linear program
    double resolution_ = 0;
    Positions samples_; ///< from which witnesses are drawn
    PointTree sampleTree_;
    Pool witnesses_; ///< with their weights
    Pool discs_;     ///< with their shares
    int failures_ = 0;
    double rounding_ = 0; ///< what rounding up the groups last gained
};

} // namespace

bool canAffordWeighing(const Claim& claim, double work) {
    // A few rounds narrow a wide gap, but it takes many to improve on the hexagons of a compact region.
    const double reached = claim.proved / claim.goal;
    const double leastWorkPerSite = reached < 0.85 ? 1500 : reached < 0.92 || claim.count < 50 ? 2500 : 3e4;
    constexpr double leastSamplesPerSite = 50;
    const int sites = claim.count + claim.problem.firstNew();
    // From far below, the radius would never arrive.
    return work >= leastWorkPerSite * sites && maxSamples >= leastSamplesPerSite * sites &&
           claim.proved > 1e-3 * claim.goal;
}

Positions proveByWeighing(Claim& claim, const Positions& witnesses, Random& random, Allowance& allowance) {
    if (claim.isSettled() || allowance.isSpent())
        return witnesses;
    return Weighing(claim, witnesses, random, allowance).run();
}

} // namespace facilitycover
