#pragma once

#include "choice/costs.h"

#include <optional>
#include <set>

namespace facilitycover {

/// Whether some number of sites can serve the witnesses within a cost, as a question of set cover.
struct Puzzle {
    Spots sites; ///< for each set
    Family sets;
    Family holders;
    std::vector<int> witnesses; ///< for each element, its number in the Watch
    std::vector<int> urgency;
    /// At first the sites that stand. They are kept though others may do more, since a site that moves makes
    /// new misses.
    std::vector<int> chosen;
    int knownWitnesses = 0;  ///< how many the Watch had
    bool isHopeless = false; ///< no site at all can serve some witness
};

/// The growing set of witnesses. Its lists are the only costs that are kept, so no table of all sites against
/// all demand is.
class Watch {
public:
    explicit Watch(Costs& costs) : costs_(costs) {}

    int size() const { return sizeOf(witnesses_); }
    /// Returns false for a point that is a witness already.
    bool add(const Spot& point);
    /// Beyond `most` witnesses, or too much memory, it forgets those that are well served and gave no
    /// trouble.
    void thin(int most);
    /// No cost above this will be asked about until the next call.
    void setLimit(double limit);

    /// After Costs::excuse().
    void reprice();

    /// Empty when the offers cannot be had.
    std::optional<Puzzle> puzzleAt(double target, const Spots& standing, Allowance& allowance);
    /// Adds the witnesses that have come since. It is far quicker than a new puzzle, but has no new sites for
    /// them, so it serves to find covers and not to rule them out.
    void extend(Puzzle& puzzle, double target, Allowance& allowance);
    /// Takes over the urgencies that the search has raised.
    void learnFrom(const Puzzle& puzzle);

    /// Moves each site to the centre of the witnesses that are nearest to it. The costs are those of the
    /// worst of them, and 0 for a site that has none.
    std::vector<Priced> centred(const Spots& sites, Allowance& allowance);

private:
    void explore(Allowance& allowance);
    /// The standing sites, and then the candidates.
    Offers offerFixed(const Spots& standing, const Witnesses& witnesses, double target, Allowance& allowance);
    /// For each witness, the sites that serve it within the limit.
    std::vector<std::vector<Reach>> reachFrom(const Spots& sites, const Witnesses& witnesses, double limit,
                                              Allowance& allowance);
    Priced centreAmongCandidates(const Witnesses& witnesses, Priced known, const std::set<Spot>& taken,
                                 Allowance& allowance);

    Costs& costs_;
    std::vector<Witness> witnesses_;
    std::set<Spot> points_;
    double limit_ = 0;
    std::vector<Reach> tallies_; ///< for each candidate: how many witnesses it serves, and the worst cost
};

} // namespace facilitycover
