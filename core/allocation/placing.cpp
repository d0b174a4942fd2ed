#include "allocation/placing.h"

#include "allocation/tabling.h"

#include <set>

namespace facilitycover {
namespace {

/// On open ground the places are only where the search starts.
constexpr double mostOnOpenGround = 30'000;
/// The sites that free ground offers hold about the square of a customer's neighbours for each customer.
constexpr double mostOfferedEntries = 3e7;
constexpr double mostOfferWork = 2e6;
constexpr double workPerCustomer = 20;

/// Empty when there would be too many.
std::optional<Spots> offeredSites(const Clientele& clientele, Allowance& allowance) {
    StudyCosts& costs = *clientele.costs;
    const double limit = clientele.limit.value();
    if (clientele.size() * workPerCustomer > mostOfferWork)
        return std::nullopt;
    Spots beside;
    for (const Spot& customer : clientele.spots)
        beside.push_back({-1, customer.link, customer.share, 0, customer.at});
    const RowSize size = rowSizeOf(clientele, std::vector(clientele.size(), limit),
                                   *costs.finderOf(beside, Sought::Sites), allowance);
    if (clientele.size() * size.squaredEntries > mostOfferedEntries ||
        clientele.size() * (size.work + workPerCustomer) > mostOfferWork)
        return std::nullopt;

    std::vector<Witness> all;
    for (const Spot& customer : clientele.spots)
        all.push_back({customer, infinity, limit});
    Witnesses witnesses;
    for (Witness& witness : all) {
        allowance.run().poll();
        allowance.spend(costs.openGround() != nullptr ? 0 : costs.explore(witness));
        witnesses.push_back(&witness);
    }
    Offers offers{{}, Family(clientele.size())};
    if (!allowance.lend(mostOfferWork, [&](Allowance& part) {
            return costs.freeGround()->offer(witnesses, limit * costs.stretch(limit), offers, part);
        }))
        return std::nullopt;
    // A disc comes with two customers on its rim, of whom rounding would lose one.
    for (int site = 0; costs.openGround() != nullptr && site < sizeOf(offers.sites); ++site) {
        allowance.run().poll();
        Witnesses served;
        for (const int customer : offers.sets[site])
            served.push_back(witnesses[customer]);
        if (!served.empty())
            offers.sites[site] = costs.freeGround()->centre(served, {offers.sites[site]}, allowance).spot;
    }
    return std::move(offers.sites);
}

} // namespace

Places placesOf(const Clientele& clientele, int count, const Spots& taken, Run& run) {
    if (clientele.size() == 0 || count == 0)
        return {};
    Allowance allowance(infinity, run);
    StudyCosts& costs = *clientele.costs;
    const bool isOpen = costs.openGround() != nullptr;
    const std::optional<Spots> offered =
        clientele.limit && costs.hasFreeGround() ? offeredSites(clientele, allowance) : std::nullopt;
    const Spots customers =
        isOpen ? clientele.merged(clientele.groups(mostOnOpenGround + 10.0 * count)).spots : clientele.spots;
    Places places = costs.placesFor(customers, offered ? std::nullopt : clientele.limit);
    if (offered) {
        places.spots.insert(places.spots.end(), offered->begin(), offered->end());
        // The offers add their costs in another order.
        places.slack = std::max(places.slack, Label::tie * *clientele.limit);
    }
    places.spots = withoutRepeats(places.spots, taken);
    return places;
}

Spots withoutRepeats(const Spots& spots, const Spots& taken) {
    std::set<Spot> seen(taken.begin(), taken.end());
    Spots kept;
    std::copy_if(spots.begin(), spots.end(), std::back_inserter(kept),
                 [&](const Spot& spot) { return seen.insert(spot).second; });
    return kept;
}

} // namespace facilitycover
