#include "allocation/filling.h"

#include "median/pricing.h"

#include <numeric>
#include <set>

namespace facilitycover {
namespace {

/// A customer that has no site at all comes first, and alone.
std::vector<int> drawn(const Clientele& clientele, const Assignment& now, int count, Random& random) {
    std::vector<double> sums;
    double sum = 0;
    for (int k = 0; k < clientele.size(); ++k) {
        const double loss = clientele.lossOf(k, now.labels[k]);
        if (loss == infinity)
            return {k};
        sums.push_back(sum += clientele.weights[k] * std::max(0.0, loss - clientele.floors[k]));
    }
    std::vector<int> customers;
    for (int k = 0; sum > 0 && k < count; ++k) {
        const auto hit = std::upper_bound(sums.begin(), sums.end() - 1, random.uniform() * sum);
        customers.push_back(static_cast<int>(hit - sums.begin()));
    }
    return customers;
}

Spots busiest(const Clientele& clientele, const Assignment& now, int count) {
    std::vector<double> loads(now.sites.size());
    for (int k = 0; k < clientele.size(); ++k) {
        if (clientele.lossAt(now.labels[k].cost) < clientele.caps[k])
            loads[now.labels[k].site] += clientele.weights[k];
    }
    Spots sites;
    for (const int site : greatest(loads, count))
        sites.push_back(now.sites[site]);
    return sites;
}

} // namespace

Assignment filled(const Clientele& clientele, Spots sites, int count, const Spots& taken, Random& random,
                  Allowance& allowance) {
    StudyCosts& costs = *clientele.costs;
    Assignment now = clientele.assign(std::move(sites), allowance);
    if (sizeOf(now.sites) > count)
        return clientele.assign(count > 0 ? busiest(clientele, now, count) : Spots(), allowance);
    std::set<Spot> used(taken.begin(), taken.end());
    used.insert(now.sites.begin(), now.sites.end());
    for (int unused = 0; sizeOf(now.sites) < count; now = clientele.assign(std::move(sites), allowance)) {
        sites = now.sites;
        const auto add = [&](const Spot& site) {
            allowance.run().poll();
            if (used.insert(site).second)
                sites.push_back(site);
        };
        // A pass over the customers for each site would take too long.
        const int batch = std::min(count - sizeOf(sites), 1 + sizeOf(sites) / 3);
        for (const int customer : drawn(clientele, now, batch, random)) {
            if (const Priced site = costs.nearestSite(clientele.spots[customer], allowance);
                site.cost < infinity)
                add(site.spot);
        }
        if (sites.size() > now.sites.size())
            continue;
        // No customer that was drawn can be helped. The allowed ground may be too small for sites to differ.
        while (sizeOf(sites) < sizeOf(now.sites) + batch) {
            if (unused < sizeOf(costs.candidates()))
                add(costs.candidates()[unused++]);
            else
                sites.push_back(costs.freeGround()->anySite(random));
        }
    }
    return now;
}

Spots neededOf(const Clientele& clientele, const Spots& sites, Run& run) {
    const std::unique_ptr<Finder> finder = clientele.costs->finderOf(clientele.spots, Sought::Customers);
    std::vector<Reach> found;
    const auto servedBy = [&](const Spot& site) -> const std::vector<Reach>& {
        run.poll();
        finder->near(clientele.costs->judged({site}), clientele.limit.value(), found);
        return found;
    };
    // A site that adds nothing to those before it is spare, and then one that adds nothing to the rest.
    std::vector<int> servers(clientele.size());
    const auto keepIf = [&](const Spots& some, int others, int change) {
        Spots kept;
        for (const Spot& site : some) {
            const std::vector<Reach>& served = servedBy(site);
            const bool isNeeded = std::any_of(served.begin(), served.end(), [&](const Reach& reach) {
                return servers[reach.index] == others;
            });
            if (isNeeded)
                kept.push_back(site);
            for (std::size_t k = 0; isNeeded == (change > 0) && k < served.size(); ++k)
                servers[served[k].index] += change;
        }
        return kept;
    };
    return keepIf(keepIf(sites, 0, 1), 1, -1);
}

} // namespace facilitycover
