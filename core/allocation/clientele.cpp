#include "allocation/clientele.h"

#include "allocation/grouping.h"

#include <numeric>

namespace facilitycover {
namespace {

/// A smaller share of the weight would vanish in a table.
constexpr double leastShare = 1e-25;

Clientele clienteleOf(StudyCosts& costs, const StudyData& study, std::optional<double> limit,
                      const std::optional<Spots>& needed, Run& run) {
    Clientele all{&costs, limit};
    const Spots customers = costs.customers();
    bool areWhole = limit.has_value();
    for (const Spot& customer : customers) {
        const double weight = study.customers[customer.index].weight;
        all.wholeWeight += weight;
        areWhole = areWhole && weight == std::floor(weight);
    }
    all.grain = areWhole ? 1 / all.wholeWeight : 0;

    Allowance any(infinity, run);
    const std::vector<Label> fromNeeded =
        needed ? costs.nearest(*needed, customers, any) : std::vector<Label>(customers.size());
    for (int k = 0; k < sizeOf(customers); ++k) {
        run.poll();
        Spot spot = customers[k];
        const double weight = std::max(leastShare, study.customers[spot.index].weight / all.wholeWeight);
        const double cost = std::min(costs.fromExisting(spot), fromNeeded[k].cost),
                     least = costs.floorOf(spot);
        if (cost == infinity && needed)
            continue;
        const double cap = all.lossAt(cost);
        const double floor =
            all.lossAt(least < infinity ? std::max(spot.leg, least - costs.resolution(least)) : least);
        if (cap < infinity && (floor >= cap || (!limit && least >= cost * (1 - 2 * Label::tie)))) {
            all.fixedLoss += weight * cap;
            continue;
        }
        const double leg = limit ? 0 : std::exchange(spot.leg, 0);
        all.fixedLoss += weight * leg;
        all.spots.push_back(spot);
        all.weights.push_back(weight);
        all.caps.push_back(cap - leg);
        all.floors.push_back(floor - leg);
    }
    return all;
}

} // namespace

Clientele Clientele::of(StudyCosts& costs, const StudyData& study, std::optional<double> limit, Run& run) {
    return clienteleOf(costs, study, limit, std::nullopt, run);
}

Clientele Clientele::ofSpareSites(StudyCosts& costs, const StudyData& study, const Spots& needed, Run& run) {
    return clienteleOf(costs, study, std::nullopt, needed, run);
}

double Clientele::leastLoss() const {
    return std::inner_product(weights.begin(), weights.end(), floors.begin(), fixedLoss);
}

Assignment Clientele::assign(Spots sites, Allowance& allowance) const {
    std::vector<Label> labels = costs->nearest(sites, spots, allowance);
    double loss = fixedLoss;
    for (int k = 0; k < size(); ++k)
        loss += weights[k] * lossOf(k, labels[k]);
    return {std::move(sites), std::move(labels), loss};
}

Clientele Clientele::merged(const Family& groups) const {
    Clientele few{costs, limit, wholeWeight, grain, fixedLoss};
    for (int group = 0; group < groups.size(); ++group) {
        const int first = *groups[group].begin();
        few.spots.push_back(spots[first]);
        few.caps.push_back(caps[first]);
        few.floors.push_back(floors[first]);
        few.weights.push_back(0);
        for (const int member : groups[group])
            few.weights.back() += weights[member];
    }
    return few;
}

Family Clientele::groups(double most) const {
    return groupsOf(*costs, spots, weights, most);
}

} // namespace facilitycover
