#include "search/walker.h"

#include "search/hopper.h"
#include "search/polish.h"
#include "search/splice.h"
#include "search/starts.h"
#include "search/windows.h"

namespace facilitycover {
namespace {

/// Enough to rank layouts; only the winner is polished further.
constexpr double rankingPrecision = 2e-5;
constexpr double polishShare = 0.15;
/// A level this much shallower is a cheap look at what polishing would give.
constexpr double previewDepth = 0.3;
/// Windows hold their rims still, so the whole layout is relaxed after this many rounds of them.
constexpr int roundsBetweenRelaxing = 8;

} // namespace

Turn::Turn(Walker& walker, Surveyor& surveyor, int count, double record, double goal, Random random)
    : walker_(walker), surveyor_(surveyor), relaxer_(surveyor), count_(count), record_(record), goal_(goal),
      random_(random) {}

void Turn::open(const Layout* given) {
    Strained& state = walker_.state;
    state.patch = given != nullptr ? Patch::whole(surveyor_.problem(), given->sites, 1.01 * given->radius)
                                   : freshStart(surveyor_, count_, 0, random_);
    if (!outOfTime())
        surveyor_.survey(state.patch, state.patch.watchedCount, ZoneDetail::reaches(1e-3 / std::sqrt(count_)),
                         state.survey);
    // Lower the level for as long as the layout follows it.
    double radius = state.survey.peak;
    for (int round = 0; round < 12 && !outOfTime(); ++round) {
        const Level level = Level::below(radius, round == 0 && given == nullptr ? 0.1 : 0.04);
        relaxer_.relax(state, level);
        const double reached = std::min(std::max(state.estimate, 0.8 * level.radius), 1.02 * radius);
        if (reached > 0.985 * radius)
            break;
        radius = reached > level.radius * 1.003 ? reached : 0.95 * reached;
    }
    if (isSolo())
        press(state, Level::below(radius, 0.04), infinity);
    else
        polish(state.patch, infinity, 8);
}

void Turn::stay(Level level) {
    relaxer_.relax(walker_.state, level);
}

void Turn::sampleStarts(double radius, Level level, double work) {
    do {
        Strained start{freshStart(surveyor_, count_, radius, random_), {}};
        relaxer_.relax(start, level, walker_.state.strain);
        if (start.strain < walker_.state.strain)
            walker_.state = std::move(start);
    } while (surveyor_.work() < work && !outOfTime());
    if (walker_.state.estimate < radius && !isSolo())
        polish(walker_.state.patch, radius, 10);
}

void Turn::learnFrom(const std::vector<const Strained*>& others, Level level, double work) {
    splice(surveyor_, walker_.state, others, level, work, random_);
}

void Turn::walk(Level level, double work, bool greedy) {
    if (count_ >= fewestSitesForOnlyWindows ||
        (count_ >= fewestSitesForSomeWindows && (greedy || random_.chance(0.5))))
        walkInWindows(level, work);
    else
        walkWhole(level, work);
}

void Turn::walkWhole(Level level, double work) {
    Strained state = walker_.state;
    relaxer_.relax(state, level);
    walker_.state = state;
    Hopper hopper(surveyor_, relaxer_, state, level, random_);

    std::vector<double> polishedStrains;
    double polishWork = 0;
    const auto consider = [&](const Strained& candidate) {
        const auto same = [&](double strain) { return sameBasin(strain, candidate.strain); };
        if (candidate.estimate > record() ||
            std::any_of(polishedStrains.begin(), polishedStrains.end(), same))
            return;
        polishedStrains.push_back(candidate.strain);
        const double before = surveyor_.work();
        Strained closer = candidate;
        relaxer_.relax(closer, Level::below(record(), previewDepth * level.depth));
        if (closer.estimate < record())
            polish(closer.patch, record(), 12);
        polishWork += surveyor_.work() - before;
    };

    // One hop changes less of a larger layout, so that is kept cooler. No one value suits all regions.
    const double warmth = 2 * std::pow(count_ / 20.0, -1.8) * std::exp(1.2 * random_.uniform(-1, 1));
    while (surveyor_.work() < work && state.strain > 0 && walker_.best.radius > goal_ && !outOfTime()) {
        const double temperature = warmth * walker_.state.strain;
        if (!hopper.hop(-temperature * std::log(1 - random_.uniform())))
            continue;
        if (state.strain < walker_.state.strain)
            walker_.state = state;
        if (polishWork < polishShare * surveyor_.work())
            consider(state);
    }
    consider(walker_.state);
}

void Turn::walkInWindows(Level level, double work) {
    Strained& state = walker_.state;
    relaxer_.relax(state, level);
    for (int round = 1; surveyor_.work() < work && state.strain > 0 && !outOfTime(); ++round) {
        hopInWindows(surveyor_, state, level, work / 2, random_);
        if (round % roundsBetweenRelaxing == 0)
            relaxer_.relax(state, level);
    }
    relaxer_.relax(state, level);
    press(state, level, record_);
}

/// Relaxes a copy at shallower levels, and keeps it if it then beats the walker's best. With many sites that
/// comes nearly as far as polishing, for a fraction of the work.
void Turn::press(Strained state, Level level, double toBeat) {
    for (int round = 0; round < (isSolo() ? 2 : 1) && !outOfTime(); ++round) {
        // There is no estimate when all corners are far below the level.
        const double hoped = std::max(state.estimate * (1 + 0.2 * level.depth), 0.8 * level.radius);
        level = Level::below(std::min(toBeat, hoped), previewDepth * level.depth);
        relaxer_.relax(state, level);
        if (state.estimate > toBeat)
            return;
    }
    polish(state.patch, toBeat, isSolo() ? 0 : 12);
}

void Turn::polish(const Patch& patch, double toBeat, int steps) {
    Layout polished = facilitycover::polish(surveyor_, patch, {steps, rankingPrecision, toBeat, false});
    if (polished.radius < walker_.best.radius) {
        walker_.best = std::move(polished);
        surveyor_.run().announce(count_, surveyor_.problem().frame().toLength(walker_.best.radius));
    }
}

} // namespace facilitycover
