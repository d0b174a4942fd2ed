#include "choice/watch.h"

namespace facilitycover {

Priced Watch::centreAmongCandidates(const Witnesses& witnesses, Priced known, const std::set<Spot>& taken,
                                    Allowance& allowance) {
    tallies_.resize(costs_.candidates().size());
    const double limit = known.cost;
    for (const Witness* witness : witnesses) {
        allowance.spend(0.003 * forReaches(witness->candidates, limit, [&](const Reach& reach) {
                            Reach& tally = tallies_[reach.index];
                            if (witness == witnesses.front())
                                tally = {};
                            tally = {tally.index + 1, std::max(tally.cost, reach.cost)};
                        }));
    }
    forReaches(witnesses.front()->candidates, limit, [&](const Reach& reach) {
        const Reach& tally = tallies_[reach.index];
        const Spot& candidate = costs_.candidates()[reach.index];
        if (tally.index == sizeOf(witnesses) && tally.cost < known.cost && taken.count(candidate) == 0)
            known = {candidate, tally.cost};
    });
    return known;
}

std::vector<Priced> Watch::centred(const Spots& sites, Allowance& allowance) {
    explore(allowance);
    Witnesses all;
    for (const Witness& witness : witnesses_)
        all.push_back(&witness);
    std::vector<Priced> centres;
    for (const Spot& site : sites)
        centres.push_back({site, 0});
    std::vector<Witnesses> zones(sites.size());
    const std::vector<std::vector<Reach>> reaches = reachFrom(sites, all, limit_, allowance);
    for (int k = 0; k < size(); ++k) {
        Reach nearest{-1, all[k]->fromExisting};
        for (const Reach& reach : reaches[k])
            nearest = reach.cost < nearest.cost ? reach : nearest;
        witnesses_[k].lastCost = nearest.cost;
        if (nearest.index >= 0) {
            zones[nearest.index].push_back(all[k]);
            centres[nearest.index].cost = std::max(centres[nearest.index].cost, nearest.cost);
        }
    }
    std::set<Spot> taken(sites.begin(), sites.end());
    for (int site = 0; site < sizeOf(sites); ++site) {
        if (zones[site].empty())
            continue;
        allowance.run().poll();
        Priced centre = centreAmongCandidates(zones[site], centres[site], taken, allowance);
        if (costs_.hasFreeGround())
            centre = costs_.freeGround()->centre(zones[site], centre, allowance);
        if (taken.insert(centre.spot).second)
            centres[site] = centre;
    }
    return centres;
}

} // namespace facilitycover
