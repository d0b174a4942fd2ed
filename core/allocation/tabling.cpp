#include "allocation/tabling.h"

#include <atomic>
#include <numeric>
#include <set>

namespace facilitycover {
namespace {

struct Zone {
    double weight = 0;
    double cost = 0; ///< the weighted sum
    int innermost = -1;
    double spacing = 0; ///< from that customer to the next site
};

} // namespace

std::vector<double> depthsOf(const Clientele& clientele, const Assignment& now, Allowance& allowance) {
    std::vector<double> depths(clientele.size(), clientele.limit.value_or(0));
    if (clientele.limit)
        return depths;
    std::vector<Zone> zones(now.sites.size());
    double rent = (now.loss - clientele.leastLoss()) / sizeOf(zones);
    for (int k = 0; k < clientele.size(); ++k) {
        const auto& [cost, site] = now.labels[k];
        rent =
            std::max(rent, clientele.weights[k] * (clientele.lossOf(k, now.labels[k]) - clientele.floors[k]));
        if (cost >= clientele.caps[k])
            continue;
        Zone& zone = zones[site];
        zone.weight += clientele.weights[k];
        zone.cost += clientele.weights[k] * cost;
        zone.innermost = zone.innermost < 0 || cost < now.labels[zone.innermost].cost ? k : zone.innermost;
    }
    // No zone would go farther for a site than its own is worth.
    const std::unique_ptr<Finder> sites = clientele.costs->finderOf(now.sites, Sought::Sites);
    std::vector<Reach> found;
    for (int site = 0; site < sizeOf(zones); ++site) {
        Zone& zone = zones[site];
        if (zone.innermost < 0)
            continue;
        allowance.run().poll();
        const double most = now.labels[zone.innermost].cost + 2 * rent / zone.weight;
        for (double limit = most / 64; zone.spacing == 0 && limit <= most && limit > 0; limit *= 2) {
            allowance.spend(sites->near({clientele.spots[zone.innermost]}, limit, found));
            sortByCost(found);
            zone.spacing = sizeOf(found) > 1 ? found[1].cost : limit == most ? most : 0;
        }
    }
    for (int k = 0; k < clientele.size(); ++k) {
        const auto& [cost, site] = now.labels[k];
        depths[k] = clientele.caps[k];
        if (cost < depths[k])
            depths[k] = std::min(depths[k], std::max({2.8 * zones[site].cost / zones[site].weight,
                                                      1.05 * zones[site].spacing, 1.6 * cost}));
    }
    return depths;
}

RowSize rowSizeOf(const Clientele& clientele, const std::vector<double>& depths, const Finder& places,
                  Allowance& allowance) {
    const int samples = std::min(clientele.size(), 100);
    RowSize mean;
    std::vector<Reach> found;
    for (int sample = 0; sample < samples; ++sample) {
        allowance.run().poll();
        const auto k = static_cast<int>((sample + 0.5) * clientele.size() / samples);
        const double work = places.near({clientele.spots[k]}, depths[k], found);
        allowance.spend(work);
        mean.work += work / samples;
        mean.entries += 1.0 * sizeOf(found) / samples;
        mean.squaredEntries += square(sizeOf(found)) / samples;
    }
    return mean;
}

std::optional<Lines> linesOf(int count, const std::function<double(int, std::vector<Reach>&, Lines&)>& list,
                             Allowance& allowance) {
    const int tasks = std::min(count, 64);
    std::vector<Lines> parts(tasks);
    std::vector<double> works(tasks);
    std::atomic<bool> isCut = false;
    allowance.run().forEach(tasks, [&](int task) {
        std::vector<Reach> found;
        Allowance part(infinity, allowance.run());
        for (auto line = 1LL * count * task / tasks; line < 1LL * count * (task + 1) / tasks; ++line) {
            if (part.isSpent()) {
                isCut = true;
                return;
            }
            part.spend(list(static_cast<int>(line), found, parts[task]));
            parts[task].close();
        }
        works[task] = part.spent();
    });
    if (isCut)
        return std::nullopt;
    Lines lines = Lines::joined(std::move(parts));
    // With the turning of the table, which follows.
    allowance.spend(sharedWork * std::accumulate(works.begin(), works.end(), 0.0) + 0.02 * lines.entries());
    return lines;
}

std::optional<Table> tableOf(const Clientele& rows, std::vector<double> depths, const Spots& places,
                             double loss, Allowance& allowance) {
    // One full row keeps a site on each piece of the roads.
    std::set<int> pieces;
    for (int row = 0; !rows.limit && row < rows.size(); ++row) {
        if (rows.caps[row] == infinity && pieces.insert(rows.costs->pieceOf(rows.spots[row])).second)
            depths[row] = infinity;
    }
    const std::unique_ptr<Finder> finder = rows.costs->finderOf(rows.costs->judged(places), Sought::Sites);
    std::optional<Lines> lines = linesOf(
        rows.size(),
        [&](int row, std::vector<Reach>& found, Lines& into) {
            const double work = finder->near({rows.spots[row]}, depths[row], found);
            for (const auto& [place, cost] : found)
                into.add({place, roundedDown(rows.weights[row] * rows.lossAt(cost))});
            return work;
        },
        allowance);
    if (!lines)
        return std::nullopt;
    Table table{std::move(*lines), {}, {}, {}};
    table.columns = table.rows.transposed(sizeOf(places));
    for (int row = 0; row < rows.size(); ++row) {
        const double weight = rows.weights[row], cap = rows.caps[row];
        const double least = weight * (rows.limit ? cap : std::min(cap, depths[row]));
        double ceiling = least;
        if (least == infinity) {
            ceiling = 2 * loss;
            for (const Entry& entry : table.rows[row])
                ceiling = std::max<double>(ceiling, entry.loss);
        }
        table.ceilings.push_back(roundedDown(ceiling));
        table.unlisted.push_back(roundedDown(std::min(weight * cap, 1.5 * ceiling)));
    }
    return table;
}

} // namespace facilitycover
