#include <facilitycover/cover.h>

#include "api/greedy_cover.h"
#include "api/keeping_back.h"
#include "api/request_checks.h"
#include "api/solver.h"

namespace facilitycover {
namespace {

/// Shares of the work of one search at the count found.
constexpr double probeShare = 0.03;
constexpr double descentShare = 1.7;
constexpr double refineShare = 0.3;
/// Above this count a full search saves several sites at once, so it should not stop at the first it saves.
constexpr int manySites = 60;

/// Narrows the gap between a count that failed and one that is known to reach the distance.
class CountSearch {
public:
    CountSearch(Solver& solver, double length)
        : solver_(solver), problem_(solver.problem()), length_(length),
          goal_(problem_.frame().toChord(length)), stretch_(problem_.region.stretchWithin(goal_)),
          best_(greedyCover(solver, length)), last_(best_), floor_(problem_.existing.empty() ? 0 : -1),
          failed_(floor_) {}

    Cover find() {
        probe();
        descend();
        if (countOf(best_) > maxSites)
            throw tooManySites();
        solver_.run().beginStage(0.75, 0.9);
        const Layout refined =
            solver_.search({countOf(best_), refineShare + std::min(0.5, left_), {best_}, 0});
        for (const Layout& layout : {refined, best_}) {
            if (Cover cover = solver_.refine(layout).cover; cover.radius <= length_)
                return cover;
        }
        if (Cover cover = solver_.settle(best_).cover; cover.radius <= length_)
            return cover;
        throw Error(Error::Cause::Impossible,
                    "The distance is too near the least that the allowed ground can "
                    "reach. Raise it slightly.");
    }

private:
    int countOf(const Layout& layout) const { return sizeOf(layout.sites) - problem_.firstNew(); }
    bool isOpen() { return countOf(best_) - failed_ > 1 && failed_ < maxSites && !solver_.run().outOfTime(); }
    int withinGap(double count) const {
        return static_cast<int>(
            std::clamp<double>(count, failed_ + 1, std::min(countOf(best_) - 1, maxSites)));
    }
    /// The radius falls with the square root of the count.
    double predicted(const Layout& layout) const {
        return std::ceil(sizeOf(layout.sites) * square(layout.radius / goal_)) - problem_.firstNew();
    }

    bool reaches(const Layout& layout) {
        constexpr double doubt = 1e-6;
        if (layout.radius < goal_ - doubt || layout.radius > goal_ * stretch_ + doubt)
            return layout.radius < goal_;
        return solver_.refine(layout).cover.radius <= length_;
    }

    void attempt(int count, double share, double goal) {
        Attempt next{count, share, {}, goal};
        const bool lastIsNearer = std::abs(countOf(last_) - count) < countOf(best_) - count;
        const Layout& from = lastIsNearer ? last_ : best_;
        if (count > 0 && (countOf(from) <= 2 * count + 2 || !problem_.existing.empty()))
            next.given.push_back(solver_.resize(from, count));
        last_ = solver_.search(next);
        if (reaches(last_))
            best_ = last_;
        else
            failed_ = count;
    }

    /// Cheap searches find the count roughly.
    void probe() {
        constexpr int guidedProbes = 4;
        double guess = 0.65 * countOf(best_);
        for (int k = 0; isOpen(); ++k) {
            solver_.run().beginStage(0.15 * k / (k + 3), 0.15 * (k + 1) / (k + 4));
            attempt(withinGap(guess), probeShare, 0);
            guess = k < guidedProbes ? predicted(last_) : (failed_ + countOf(best_)) / 2.0;
            if (countOf(best_) - failed_ <= countOf(best_) / 100)
                break;
        }
    }

    /// Full searches then take sites away for as long as they succeed.
    void descend() {
        failed_ = floor_;
        for (int k = 0; isOpen() && left_ > 0.05; ++k) {
            const bool many = countOf(best_) > manySites;
            const double share = std::min(left_, many ? 0.5 : 1.0);
            const double from = 0.75 - 0.6 * left_ / descentShare;
            solver_.run().beginStage(from, from + 0.6 * share / descentShare);
            const int count = many && k > 0 ? withinGap(predicted(last_)) : withinGap(countOf(best_) - 1);
            attempt(count, share, many && k == 0 ? 0 : goal_);
            left_ -= std::max(probeShare, share * solver_.lastShareUsed());
        }
    }

    Solver& solver_;
    const Problem& problem_;
    const double length_;
    const double goal_;
    const double stretch_;
    Layout best_;
    Layout last_;
    const int floor_; ///< the greatest count that cannot work at all
    int failed_;
    double left_ = descentShare;
};

} // namespace

Cover fewestFacilities(const Region& region, double maxDistance, const Rules& rules, const Options& options) {
    checkLimit(maxDistance);
    if (rules.setback != 0)
        return keepingBack(
                   region, rules, options,
                   [&](const Rules& plain, const Options& own) {
                       return std::vector{fewestFacilities(region, maxDistance, plain, own)};
                   },
                   maxDistance)
            .front();
    Solver solver(region, rules, options);
    Cover cover = CountSearch(solver, maxDistance).find();
    solver.run().beginStage(0.9, 0.95);
    solver.proveFewest(cover, maxDistance, 1);
    solver.run().beginStage(0.95, 1);
    solver.prove(cover);
    solver.run().advance(1);
    return cover;
}

} // namespace facilitycover
