#pragma once

#include "search/relax.h"

namespace facilitycover {

/// A hop in a window costs the same at any count, but cannot rearrange the whole layout.
constexpr int fewestSitesForSomeWindows = 41;
constexpr int fewestSitesForOnlyWindows = 151;
/// Above this count one walker gets all the work, and the threads share its windows instead.
constexpr int mostSitesForSeveralWalkers = 400;

/// One line of descent: where it is, and the best that it has polished.
struct Walker {
    Strained state;
    Layout best;
};

/// One walker's turn on one thread. It sees nothing that other walkers find meanwhile, so it repeats.
class Turn {
public:
    /// `record` is the best radius known before the turn; a radius of `goal` ends it early.
    Turn(Walker& walker, Surveyor& surveyor, int count, double record, double goal, Random random);

    /// Finds a first radius from the given layout, or from a fresh start without one.
    void open(const Layout* given);
    /// Relaxes where the walker stands.
    void stay(Level level);
    /// Relaxes fresh starts that are spaced for `radius`, and moves to the least strained.
    void sampleStarts(double radius, Level level, double work);
    /// Takes over the parts in which other walkers do better.
    void learnFrom(const std::vector<const Strained*>& others, Level level, double work);
    /// Hops from basin to basin, in windows when there are many sites. A `greedy` walk prefers them.
    void walk(Level level, double work, bool greedy);

private:
    void walkWhole(Level level, double work);
    void walkInWindows(Level level, double work);
    void press(Strained state, Level level, double toBeat);
    void polish(const Patch& patch, double toBeat, int steps);
    bool isSolo() const { return count_ > mostSitesForSeveralWalkers; }
    double record() const { return std::min(record_, walker_.best.radius); }
    bool outOfTime() const { return surveyor_.run().outOfTime(); }

    Walker& walker_;
    Surveyor& surveyor_;
    Relaxer relaxer_;
    const int count_;
    const double record_;
    const double goal_;
    Random random_;
};

} // namespace facilitycover
