#include "choice/chooser.h"

namespace facilitycover {
namespace {

/// Below this step the next target is any improvement.
constexpr double leastStep = 2e-4;
/// The share of the work for centring the sites, at first and again at last.
constexpr double centringShare = 0.08;
/// The share of the remaining work that one target may take.
constexpr double patience = 0.35;

constexpr int firstCentrings = 12;
constexpr int lastCentrings = 20;
/// Centring goes on from a step that made the radius worse, by up to this ratio.
constexpr double furthestSetback = 1.3;

/// A target's distance below the radius at first, as a share of it. With many sites, a target near the
/// optimum takes too many witnesses to reach from afar.
double firstStep(int count) {
    return std::clamp(2.4 / count, 0.03, 0.15);
}

Spots spotsOf(const std::vector<Priced>& priced) {
    Spots spots;
    for (const Priced& each : priced)
        spots.push_back(each.spot);
    return spots;
}

} // namespace

bool Chooser::isSettled(const Choice& choice) const {
    return refuted_ >= choice.radius() - costs_.resolution(choice.radius());
}

void Chooser::adopt(Choice& best, Choice other) {
    const bool isSame = other.radius() <= best.radius() * (1 + 1e-12) && other.unevenness < best.unevenness;
    if (other.radius() < best.radius() || isSame)
        best = std::move(other);
}

/// Lebedev's steps. A zone is known only by its witnesses, so a step that fails teaches the next.
void Chooser::recentre(Choice& best, int rounds, Allowance& allowance) {
    const auto learn = [&](const Appraisal& survey, const std::vector<Priced>& expected) {
        bool learnt = false;
        for (int k = 0; k < sizeOf(survey.worst()); ++k) {
            const int site = k / Appraisal::sectors - costs_.existingCount();
            const double known = site < 0 || site >= sizeOf(best.sites) ? best.radius()
                                 : expected.empty()                     ? 0
                                                                        : expected[site].cost;
            if (survey.worst()[k].cost > known + costs_.resolution(known))
                learnt = watch_.add(survey.worst()[k].spot) || learnt;
        }
        return learnt;
    };
    learn(costs_.survey(best.sites, 0, allowance), {});
    Choice last = best;
    for (int round = 0; round < rounds && !allowance.isSpent(); ++round) {
        watch_.setLimit(last.radius() + costs_.resolution(last.radius()));
        const std::vector<Priced> centres = watch_.centred(last.sites, allowance);
        const Spots sites = spotsOf(centres);
        const Appraisal survey = costs_.survey(sites, 0, allowance);
        const bool learnt = learn(survey, centres);
        const double before = last.unevenness;
        last = choiceOf(sites, survey);
        adopt(best, last);
        if (!learnt && last.unevenness >= before)
            break;
        if (last.radius() > furthestSetback * best.radius())
            last = best;
    }
}

Verdict Chooser::reach(const Attempt& attempt, Spots sites, const std::function<void(Choice)>& consider,
                       Allowance& allowance) {
    // The offers of free ground grow with the square of the witnesses.
    watch_.thin(400 + (costs_.hasFreeGround() ? 12 : 40) * attempt.count);
    std::optional<Puzzle> puzzle;
    double makingWork = 0;
    while (!allowance.isSpent()) {
        const double before = allowance.spent();
        const bool isFresh = !puzzle;
        if (isFresh) {
            puzzle = watch_.puzzleAt(attempt.target, sites, allowance);
            makingWork = allowance.spent() - before;
        } else {
            watch_.extend(*puzzle, attempt.target, allowance);
        }
        if (!puzzle)
            break;
        const Verdict verdict = allowance.lend(isFresh ? infinity : makingWork / 3, [&](Allowance& part) {
            return puzzler_.solve(*puzzle, attempt.count, isFresh ? attempt.hope : Puzzler::Hope::EasyCover,
                                  part);
        });
        allowance.run().spendWork(allowance.spent() - before);
        if (verdict != Verdict::Covered && !isFresh) {
            puzzle.reset();
            continue;
        }
        watch_.learnFrom(*puzzle);
        if (verdict != Verdict::Covered)
            return verdict;
        sites.clear();
        std::set<Spot> taken;
        for (const int set : puzzle->chosen) {
            if (taken.insert(puzzle->sites[set]).second)
                sites.push_back(puzzle->sites[set]);
        }
        // An offer on free ground lies at the very edge of what it serves. Candidates are better left to the
        // swaps, since each site that moves makes new misses.
        if (costs_.hasFreeGround())
            sites = spotsOf(watch_.centred(sites, allowance));

        const Appraisal survey = costs_.survey(sites, attempt.target, allowance);
        consider(choiceOf(sites, survey));
        if (survey.worstOfAll().cost <= attempt.target)
            return Verdict::Covered;
        bool learnt = false;
        for (const Priced& point : survey.worst())
            learnt = (point.cost > attempt.target && watch_.add(point.spot)) || learnt;
        if (!learnt)
            break; // the offers and the survey differ by their rounding
    }
    return Verdict::Undecided;
}

Verdict Chooser::reachFrom(Choice& best, double target, Puzzler::Hope hope, Allowance& allowance) {
    const int count = sizeOf(best.sites);
    watch_.setLimit(best.radius());
    const auto consider = [&](Choice choice) {
        if (sizeOf(choice.sites) == count)
            adopt(best, std::move(choice));
        else if (choice.radius() < best.radius())
            adopt(best, filled(std::move(choice.sites), count, allowance));
        allowance.run().announce(count, best.radius());
    };
    watch_.add(best.worst.spot);
    const Verdict verdict = reach({target, count, hope}, best.sites, consider, allowance);
    if (verdict == Verdict::Impossible)
        refuted_ = std::max(refuted_, target);
    return verdict;
}

void Chooser::descend(Choice& best, const Aim& aim, Allowance& allowance) {
    double step = aim.firstStep > 0 ? aim.firstStep : firstStep(sizeOf(best.sites));
    while (!allowance.isSpent() && best.radius() > aim.goal) {
        noteFloor(best, allowance);
        if (isSettled(best))
            return;
        const double radius = best.radius();
        step = std::min(step, (1 - refuted_ / radius) / 2);
        const bool last = step < leastStep;
        const double target = last ? radius - costs_.resolution(radius) : radius * (1 - step);
        const Verdict verdict =
            allowance.lend(last ? infinity : patience * allowance.left(), [&](Allowance& part) {
                return reachFrom(best, target, Puzzler::Hope::Cover, part);
            });
        if (verdict == Verdict::Undecided && last && best.radius() == radius)
            return;
        if (verdict != Verdict::Covered)
            step /= 2;
    }
}

void Chooser::relieve(Choice& best, Allowance& allowance) {
    constexpr double firstRelief = 0.25, leastRelief = 0.01;
    // The searches from a site and back from a witness add the same costs in another order.
    const double most = best.radius() * (1 + 1e-11);
    const auto excuse = [&](double level) {
        const bool can = costs_.excuse(level, most);
        watch_.reprice();
        return can;
    };
    const int count = sizeOf(best.sites);
    Spots sites = best.sites;
    double reached = best.radius();
    for (double step = firstRelief;
         step >= leastRelief && !allowance.isSpent() && reached > leastRelief * most;) {
        const double level = reached * (1 - step);
        if (!excuse(level))
            return;
        watch_.setLimit(level);
        const auto consider = [&](Choice choice) {
            if (choice.radius() <= level)
                sites = std::move(choice.sites);
        };
        const Verdict verdict = allowance.lend(patience * allowance.left(), [&](Allowance& part) {
            return reach({level, count}, sites, consider, part);
        });
        if (verdict == Verdict::Covered)
            reached = level;
        else
            step /= 2;
    }
    excuse(reached);
    Choice relieved = filled(std::move(sites), count, allowance);
    recentre(relieved, lastCentrings, allowance);
    excuse(infinity);
    // Along a road, the excuse is known only at some points.
    relieved = filled(std::move(relieved.sites), count, allowance);
    if (relieved.radius() <= most * (1 + 1e-11))
        best = std::move(relieved);
}

void Chooser::prove(Choice& choice, Allowance& allowance) {
    // Far below the radius a proof is easy, so the targets close in from there.
    double hardest = choice.radius();
    for (noteFloor(choice, allowance); !isSettled(choice) && !allowance.isSpent();) {
        hardest = std::min(hardest, choice.radius());
        const double target = std::max((refuted_ + hardest) / 2, 0.75 * hardest);
        if (hardest - target < costs_.resolution(hardest) / 2)
            break;
        const Verdict verdict = allowance.lend(0.5 * allowance.left(), [&](Allowance& part) {
            return reachFrom(choice, target, Puzzler::Hope::Proof, part);
        });
        if (verdict == Verdict::Undecided)
            hardest = target;
    }
    choice.bound = refuted_ / costs_.stretch(choice.radius());
}

void Chooser::proveRoughly(const Choice& choice, Allowance& allowance) {
    constexpr int halvings = 4;
    const Appraisal survey = costs_.survey(choice.sites, 0, allowance);
    for (const Priced& point : survey.worst()) {
        if (point.cost > choice.radius() / 2)
            watch_.add(point.spot);
    }
    // Farthest-first sites are seldom worse than twice the best.
    double hardest = 0.8 * choice.radius();
    watch_.setLimit(hardest);
    for (int k = 0; k < halvings; ++k) {
        const double target = std::max((refuted_ + hardest) / 2, 0.65 * hardest);
        Allowance part(2e3 + 4 * costs_.surveyWork(), allowance.run());
        std::optional<Puzzle> puzzle = watch_.puzzleAt(target, {}, part);
        if (puzzle && (puzzle->isHopeless ||
                       decideCover(puzzle->sets, sizeOf(choice.sites), Root::Approximate, part).verdict ==
                           Verdict::Impossible))
            refuted_ = std::max(refuted_, target);
        else
            hardest = target;
        allowance.spend(part.spent());
    }
}

bool Chooser::improve(Choice& choice, const Aim& aim, Allowance& allowance) {
    const double work = allowance.left();
    const auto spend = [&](double amount, const std::function<void(Allowance&)>& task) {
        allowance.lend(amount, [&](Allowance& part) {
            task(part);
            return true;
        });
    };
    refuted_ = choice.bound;
    // Where a survey is dear, centring gains more for it than anything else.
    const double firstWork = std::clamp(firstCentrings * costs_.surveyWork(), centringShare * work, work / 2);
    spend(firstWork, [&](Allowance& part) { recentre(choice, firstCentrings, part); });
    allowance.run().announce(sizeOf(choice.sites), choice.radius());
    spend(allowance.left() - (centringShare + aim.proofShare) * work,
          [&](Allowance& part) { descend(choice, aim, part); });
    if (choice.radius() <= aim.goal) {
        choice.bound = refuted_ / costs_.stretch(choice.radius());
        return true;
    }
    spend(allowance.left() - centringShare * work, [&](Allowance& part) { prove(choice, part); });
    spend(centringShare * work, [&](Allowance& part) { recentre(choice, lastCentrings, part); });
    if (noteFloor(choice, allowance) > choice.radius() / 2 && isSettled(choice)) {
        spend(allowance.left() / 2, [&](Allowance& part) { relieve(choice, part); });
        noteFloor(choice, allowance);
    }
    choice.bound = refuted_ / costs_.stretch(choice.radius());
    return isSettled(choice);
}

bool Chooser::lessen(Choice& choice, double limit, Allowance& allowance) {
    const auto consider = [&](Choice other) {
        if (other.radius() <= limit) {
            choice = std::move(other);
            allowance.run().announce(sizeOf(choice.sites), choice.radius());
        }
    };
    const double stretched = limit * costs_.stretch(limit);
    watch_.setLimit(stretched);
    int tooFew = -1;
    for (int step = 1 + sizeOf(choice.sites) / 5;
         sizeOf(choice.sites) > tooFew + 1 && !allowance.isSpent();) {
        step = std::min(step, std::max(1, (sizeOf(choice.sites) - tooFew) / 2));
        const int count = sizeOf(choice.sites) - step;
        const Verdict verdict =
            allowance.lend(step == 1 ? infinity : patience * allowance.left(), [&](Allowance& part) {
                return reach({limit, count}, choice.sites, consider, part);
            });
        if (verdict == Verdict::Undecided && step == 1)
            return false;
        tooFew = verdict == Verdict::Impossible ? count : tooFew;
        step = verdict == Verdict::Covered ? step : std::max(1, step / 3);
    }
    if (sizeOf(choice.sites) > tooFew + 1)
        return false;
    return tooFew < 0 || stretched == limit ||
           reach({stretched, tooFew, Puzzler::Hope::Proof}, choice.sites, consider, allowance) ==
               Verdict::Impossible;
}

} // namespace facilitycover
