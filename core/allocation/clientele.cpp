#include "allocation/clientele.h"

#include "allocation/grouping.h"

#include <map>
#include <numeric>

namespace facilitycover {
namespace {

/// A smaller share of the weight would vanish in a table.
constexpr double leastShare = 1e-25;

Clientele clienteleOf(StudyCosts& costs, const StudyData& study, std::optional<double> limit,
                      const Spots& needed, const std::function<bool(const Spot&)>& isLeftOut, Run& run) {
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
        needed.empty() ? std::vector<Label>(customers.size()) : costs.nearest(needed, customers, any);
    for (int k = 0; k < sizeOf(customers); ++k) {
        run.poll();
        Spot spot = customers[k];
        const double weight = std::max(leastShare, study.customers[spot.index].weight / all.wholeWeight);
        const double cost = std::min(costs.fromExisting(spot), fromNeeded[k].cost),
                     least = costs.floorOf(spot);
        if (cost == infinity && isLeftOut(spot))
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
    return clienteleOf(
        costs, study, limit, {}, [](const Spot&) { return false; }, run);
}

Clientele Clientele::ofSpareSites(StudyCosts& costs, const StudyData& study, const Spots& needed, int count,
                                  Run& run) {
    std::map<int, double> bare; // the weight of each piece that could have a site and has none
    for (const Spot& customer : costs.customers()) {
        run.poll();
        if (costs.fromExisting(customer) == infinity && costs.floorOf(customer) < infinity)
            bare[costs.pieceOf(customer)] += study.customers[customer.index].weight;
    }
    for (const Spot& site : needed)
        bare.erase(costs.pieceOf(site));
    while (sizeOf(bare) > count)
        bare.erase(std::min_element(bare.begin(), bare.end(),
                                    [](const auto& a, const auto& b) { return a.second < b.second; }));
    const auto isLeftOut = [&](const Spot& customer) { return bare.count(costs.pieceOf(customer)) == 0; };
    return clienteleOf(costs, study, std::nullopt, needed, isLeftOut, run);
}

double Clientele::leastLoss() const {
    return std::inner_product(weights.begin(), weights.end(), floors.begin(), fixedLoss);
}

Assignment Clientele::assign(Spots sites, Allowance& allowance) const {
    std::vector<Label> labels = costs->nearest(costs->judged(sites), spots, allowance);
    double loss = fixedLoss;
    for (int k = 0; k < size(); ++k)
        loss += weights[k] * lossOf(k, labels[k]);
    return {std::move(sites), std::move(labels), loss};
}

double Clientele::stakeAt(double loss) const {
    constexpr double mostOfWhatIsLeft = 100;
    return limit ? std::min(1 - loss, mostOfWhatIsLeft * (loss - fixedLoss)) : loss;
}

bool Clientele::turnsWaryOf(Assignment& now, Allowance& allowance) const {
    if (!limit || !costs->hasFreeGround() || costs->isWary() ||
        assign(costs->asWritten(now.sites), allowance).loss <= now.loss)
        return false;
    costs->beWary();
    now = assign(std::move(now.sites), allowance);
    return true;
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
