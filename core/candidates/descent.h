#pragma once

#include "candidates/witness_pool.h"
#include "setcover/branching.h"

namespace facilitycover {

/// Some distinct candidates, and the radius of their cover.
struct Selection {
    std::vector<int> chosen;
    double chord = infinity;  ///< in the frame
    double length = infinity; ///< in the caller's units; the true radius, or a little more
};

/// Lowers the radius of a selection, target by target. For each it covers a growing set of witnesses, until
/// the cover misses nothing of the region or is shown not to exist.
class Descent {
public:
    /// Only an `exact` descent spends work on proofs.
    Descent(const Problem& problem, const CandidateIndex& index, int count, bool exact, Random random);

    /// Moves to the candidates nearest to a layout's new sites, if they are the best so far.
    void offer(const Positions& layoutSites, Allowance& allowance);
    /// Moves to a selection, if it is the best so far.
    void adopt(const Selection& selection);
    /// Works until the allowance is spent, the radius is at most the chord `goal`, or nothing is left to
    /// find.
    void run(double goal, Allowance& allowance);

    const Selection& best() const { return best_; }
    Layout bestLayout() const { return {sitesOf(best_.chosen), best_.chord}; }
    /// No selection has a smaller radius, in the caller's units.
    double bound() const { return bound_; }
    bool isFinished() const;

private:
    Positions sitesOf(const std::vector<int>& chosen) const;
    std::vector<int> nearestTo(const Positions& layoutSites) const;
    Zones assess(const std::vector<int>& chosen, Allowance& allowance);
    void recentre(std::vector<int> chosen, Allowance& allowance);
    Verdict reach(double target, Allowance& allowance);
    Verdict coverWitnesses(Allowance& allowance);
    bool addMissedPoints(double target, Allowance& allowance);

    const Problem& problem_;
    const CandidateIndex& index_;
    const int count_;
    const bool exact_;
    Random random_;
    WitnessPool witnesses_;
    std::vector<int> current_;
    Selection best_;
    double bound_ = 0;
    double step_ = 0.02;          ///< how far below the best radius the next target lies, as a share of it
    double branchingWork_ = 1000; ///< for the next attempt at a proof
    bool stuck_ = false;
};

} // namespace facilitycover
