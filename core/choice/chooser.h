#pragma once

#include "choice/puzzling.h"

namespace facilitycover {

/// New sites, and how they serve together with the existing ones.
struct Choice {
    Spots sites;
    Priced worst;
    double unevenness = infinity; ///< the sum of the squared reaches, which tells apart two with one radius
    double bound = 0;             ///< no choice of as many has a smaller radius
    bool isAtFloor = false;       ///< no allowed site could serve `worst` better

    double radius() const { return worst.cost; }
};

struct Aim {
    double goal = 0; ///< a radius that is good enough
    /// How far below the radius the first target lies, as a share of it; 0 leaves that to the count.
    double firstStep = 0;
    double proofShare = 0.2; ///< of the work, kept for the bound if the search has not met it by then
};

/// Chooses sites for the least radius, whatever the costs are. It covers a growing set of witnesses: a cover
/// of them that misses some point makes that point a witness, and a proof that they cannot be covered holds
/// for everything. See docs/method.md.
///
/// Work is counted as the time of two cores together. The witnesses carry over from one call to the next.
class Chooser {
public:
    Chooser(Costs& costs, Random random)
        : costs_(costs), watch_(costs), puzzler_(random.fork(0)), random_(random) {}

    /// Adds sites at the worst-served points until there are `count`. It ends whatever the allowance.
    Choice filled(Spots sites, int count, Allowance& allowance);
    /// The same until the radius is within `limit`. If it is not, either `isAtFloor` or `most` were too few.
    Choice filledTo(double limit, int most, Allowance& allowance);

    /// Lowers the radius and raises the bound until they meet, the radius is within the goal, or the
    /// allowance is spent. Returns false in the last case.
    bool improve(Choice& choice, const Aim& aim, Allowance& allowance);
    /// Raises the bound alone, for as many sites as a choice has.
    void prove(Choice& choice, Allowance& allowance);
    /// A rough bound for the work of a few surveys, whatever the allowance: from the worst points of this one
    /// choice.
    void proveRoughly(const Choice& choice, Allowance& allowance);
    /// Takes sites away while the radius stays within `limit`. Returns whether fewer are proved not to do.
    bool lessen(Choice& choice, double limit, Allowance& allowance);

private:
    struct Attempt {
        double target = 0;
        int count = 0;
        Puzzler::Hope hope = Puzzler::Hope::Cover;
    };

    Choice choiceOf(Spots sites, const Appraisal& survey) const;
    /// Returns how many it added.
    int addSitesFor(const Appraisal& survey, double above, int most, Spots& sites, Allowance& allowance);
    void addAnySite(Spots& sites, Allowance& allowance);
    void adopt(Choice& best, Choice other);
    /// Returns the least that any site could make the worst point cost.
    double noteFloor(Choice& choice, Allowance& allowance);
    void recentre(Choice& best, int rounds, Allowance& allowance);
    /// When the radius is at or near its floor, makes the most of the sites that it does not need.
    void relieve(Choice& best, Allowance& allowance);
    void descend(Choice& best, const Aim& aim, Allowance& allowance);
    /// Looks for sites that serve everything within the target, and shows each that it tries to `consider`.
    Verdict reach(const Attempt& attempt, Spots sites, const std::function<void(Choice)>& consider,
                  Allowance& allowance);
    Verdict reachFrom(Choice& best, double target, Puzzler::Hope hope, Allowance& allowance);
    bool isSettled(const Choice& choice) const;

    Costs& costs_;
    Watch watch_;
    Puzzler puzzler_;
    Random random_;
    double refuted_ = 0; ///< the greatest target that is out of reach for the present count
};

} // namespace facilitycover
