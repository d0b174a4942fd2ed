#include "travel/free_roads.h"

namespace facilitycover {
namespace {

/// Only the most promising links are searched for a centre, which is a help to the search and no proof.
constexpr int mostLinksToSearch = 100;

} // namespace

std::vector<std::vector<Reach>> FreeRoads::reachFrom(const Spots& sites, const Witnesses& witnesses,
                                                     double limit, Allowance& allowance) {
    // By node and by link, the sites to look at.
    std::vector<std::vector<int>> atNode;
    std::vector<std::pair<int, int>> onLink;
    const auto forNodes = [&](const auto& visit) {
        for (int site = 0; site < sizeOf(sites); ++site) {
            for (const int Link::*end : {&Link::from, &Link::to}) {
                if (sites[site].index < 0)
                    visit(site, slots_[graph_.links[sites[site].link].*end]);
            }
        }
    };
    forNodes([&](int site, int& slot) {
        if (slot < 0) {
            slot = sizeOf(atNode);
            atNode.emplace_back();
        }
        atNode[slot].push_back(site);
        onLink.emplace_back(sites[site].link, site);
    });
    std::sort(onLink.begin(), onLink.end());

    std::vector<std::vector<Reach>> reaches(witnesses.size());
    for (int k = 0; k < sizeOf(witnesses); ++k) {
        const Spot& point = witnesses[k]->point;
        std::vector<int> near;
        ++stamp_;
        allowance.spend(0.2 + 0.002 * forReaches(witnesses[k]->nodes, limit, [&](const Reach& reach) {
                                  if (const int slot = slots_[reach.index]; slot >= 0) {
                                      focus_[reach.index] = {stamp_, reach.cost};
                                      near.insert(near.end(), atNode[slot].begin(), atNode[slot].end());
                                  }
                              }));
        for (auto on = std::lower_bound(onLink.begin(), onLink.end(), std::pair(point.link, 0));
             on != onLink.end() && on->first == point.link; ++on)
            near.push_back(on->second);
        std::sort(near.begin(), near.end());
        near.erase(std::unique(near.begin(), near.end()), near.end());
        for (const int site : near) {
            const Link& link = graph_.links[sites[site].link];
            const double cost = costToWitness(graph_, {sites[site].link, sites[site].share}, point,
                                              costFrom(link.from), costFrom(link.to));
            if (cost <= limit)
                reaches[k].push_back({site, cost});
        }
    }
    forNodes([](int, int& slot) { slot = -1; });
    return reaches;
}

/// Between two stops, each witness is served by way of one or the other. Those that cost least from the first
/// go by it, so it is enough to try each such split.
void FreeRoads::centreOn(const Row& row, const Witnesses& witnesses, Priced& best) const {
    const Link& link = graph_.links[row.link];
    const auto costAt = [&](double share, int k) {
        return costToWitness(graph_, {row.link, share}, witnesses[k]->point, row.ends[k].first,
                             row.ends[k].second);
    };
    const auto consider = [&](double share) {
        double worst = 0;
        for (int k = 0; k < sizeOf(witnesses); ++k)
            worst = std::max(worst, costAt(share, k));
        if (worst < best.cost)
            best = {spotOn(graph_, {row.link, share}), worst};
    };
    const auto considerBetween = [&](double from, double to) {
        std::vector<std::pair<double, double>> costs;
        for (int k = 0; k < sizeOf(witnesses); ++k)
            costs.emplace_back(costAt(from, k), costAt(to, k));
        std::sort(costs.begin(), costs.end());
        double byEnd = 0;
        for (int k = sizeOf(costs) - 1; k > 0; --k) {
            byEnd = std::max(byEnd, costs[k].second);
            const double byStart = costs[k - 1].first;
            const double share =
                from + (byEnd + link.cost(from, to) - byStart) / (link.way.onward + link.way.back);
            if (share > from && share < to && byStart + link.cost(share, from) < best.cost)
                consider(share);
        }
    };
    const auto [begin, end] = stretchesOn(siting_.stretches(), row.link);
    std::for_each(begin, end, [&](const Stretch& stretch) {
        std::vector<double> stops{stretch.from, stretch.to};
        for (const Witness* witness : witnesses) {
            const Spot& point = witness->point;
            // Behind a site that stood right at a point of a one-way road, more of it would be left unserved.
            const bool isStop = point.link == row.link && (point.index >= 0 || !link.isOneWay());
            if (isStop && point.share > stretch.from && point.share < stretch.to)
                stops.push_back(point.share);
        }
        std::sort(stops.begin(), stops.end());
        for (std::size_t k = 0; k < stops.size(); ++k) {
            consider(stops[k]);
            if (k > 0 && !link.isOneWay())
                considerBetween(stops[k - 1], stops[k]);
        }
    });
}

Priced FreeRoads::centre(const Witnesses& witnesses, Priced known, Allowance& allowance) {
    const double limit = known.cost;
    const auto bySize = [](const Witness* a, const Witness* b) { return a->nodes.size() < b->nodes.size(); };
    const Witness& remotest = **std::min_element(witnesses.begin(), witnesses.end(), bySize);
    std::vector<Row> rows;
    ++stamp_;
    const auto addRow = [&](int link) {
        if (isFree_[link] != 0 && std::exchange(linkStamps_[link], stamp_) != stamp_)
            rows.push_back({link});
    };
    addRow(remotest.point.link);
    allowance.spend(0.04 * forReaches(remotest.nodes, limit, [&](const Reach& reach) {
                        graph_.forArcsOf(reach.index, [&](const Arc& arc) { addRow(arc.link); });
                    }));
    for (const Witness* witness : witnesses) {
        allowance.spend(0.005 * focusOn(*witness, limit) + 0.015 * sizeOf(rows));
        for (Row& row : rows) {
            const Link& link = graph_.links[row.link];
            if (row.link != witness->point.link)
                row.least = std::max(row.least, std::min(costFrom(link.from), costFrom(link.to)));
        }
        rows.erase(
            std::remove_if(rows.begin(), rows.end(), [&](const Row& row) { return row.least >= limit; }),
            rows.end());
    }
    const auto searched = rows.begin() + std::min(mostLinksToSearch, sizeOf(rows));
    std::partial_sort(rows.begin(), searched, rows.end(), [](const Row& a, const Row& b) {
        return std::tie(a.least, a.link) < std::tie(b.least, b.link);
    });
    rows.erase(searched, rows.end());
    for (const Witness* witness : witnesses) {
        focusOn(*witness, limit);
        for (Row& row : rows)
            row.ends.emplace_back(costFrom(graph_.links[row.link].from), costFrom(graph_.links[row.link].to));
    }
    for (const Row& row : rows) {
        if (row.least < known.cost) {
            centreOn(row, witnesses, known);
            allowance.spend(0.5 + 0.1 * sizeOf(witnesses));
        }
    }
    return known;
}

} // namespace facilitycover
