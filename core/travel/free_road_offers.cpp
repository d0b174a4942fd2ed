#include "travel/free_roads.h"

#include <array>
#include <unordered_map>

namespace facilitycover {
namespace {

/// Sums of these stand for sets of witnesses. Two of a million sets agree by chance once in ten million runs.
std::uint64_t keyOf(int witness) {
    return Random(static_cast<std::uint64_t>(witness)).next();
}

/// The share of a link that can be gone with the cost that is left.
double shareFor(double left, double whole) {
    return left >= whole ? 1 : whole == infinity ? 0 : left / whole;
}

} // namespace

FreeRoads::FreeRoads(const Graph& graph, const RoadSiting& siting, const std::vector<Stretch>& served)
    : graph_(graph), siting_(siting), isFree_(graph.links.size()), isAllServed_(graph.links.size()),
      longestWayIn_(graph.nodeCount(), -infinity), focus_(graph.nodeCount()), linkStamps_(graph.links.size()),
      hashes_(graph.nodeCount()), slots_(graph.nodeCount(), -1), turns_(graph.links.size()) {
    for (const Stretch& stretch : served)
        isAllServed_[stretch.link] = static_cast<char>(stretch.from == 0 && stretch.to == 1);
    for (const Stretch& stretch : siting.stretches()) {
        const Link& link = graph.links[stretch.link];
        isFree_[stretch.link] = 1;
        longestWayIn_[link.from] = std::max(longestWayIn_[link.from], link.way.back);
        longestWayIn_[link.to] = std::max(longestWayIn_[link.to], link.way.onward);
    }
}

int FreeRoads::focusOn(const Witness& witness, double limit) {
    ++stamp_;
    return forReaches(witness.nodes, limit, [&](const Reach& reach) {
        focus_[reach.index] = {stamp_, reach.cost};
    });
}

/// The witness is within the target from up to three parts of the link: by its start, by its end, and
/// directly.
void FreeRoads::addTurns(int index, const Spot& point, int witness, double target) {
    if (isFree_[index] == 0 || std::exchange(linkStamps_[index], stamp_) == stamp_)
        return;
    const Link& link = graph_.links[index];
    const double fromStart = costFrom(link.from), fromEnd = costFrom(link.to);
    std::array<std::pair<double, double>, 3> parts;
    int count = 0;
    if (point.link == index && point.leg <= target)
        parts[count++] = {std::max(0.0, point.share - shareFor(target - point.leg, link.way.onward)),
                          std::min(1.0, point.share + shareFor(target - point.leg, link.way.back))};
    // A site that cannot get round a one-way ring to the point just behind it needs another to serve that,
    // and so all of the link behind it. It is not offered for those, or ruling it out would take countless
    // witnesses.
    const bool isRing = point.link == index && link.isOneWay() && isAllServed_[index] != 0;
    if (fromEnd <= target) {
        const double since = 1 - shareFor(target - fromEnd, link.way.onward);
        parts[count++] = {isRing && since > point.share ? 1 : since, 1};
    }
    if (count == 2 && parts[1].first < parts[0].first)
        std::swap(parts[0], parts[1]);

    std::vector<Turn>& turns = turns_[index];
    const bool hadTurns = !turns.empty();
    double until = fromStart <= target ? shareFor(target - fromStart, link.way.back) : -1;
    until = isRing && until < point.share ? std::min(until, 0.0) : until;
    for (int k = 0; k < count; ++k) {
        if (parts[k].first > until) {
            if (until >= 0)
                turns.push_back({until, true, witness});
            turns.push_back({parts[k].first, false, witness});
        }
        until = std::max(until, parts[k].second);
    }
    if (until >= 0 && until < 1)
        turns.push_back({until, true, witness});
    if (!hadTurns && !turns.empty())
        turningLinks_.push_back(index);
}

/// One cell for each set of witnesses that no neighbouring cell has all of, and more.
std::vector<FreeRoads::Cell> FreeRoads::maximalCells(Allowance& allowance) {
    std::vector<Cell> cells;
    std::unordered_map<std::uint64_t, int> cellOf;
    std::vector<std::uint64_t> outdone;
    const auto walk = [&](const Stretch& stretch) {
        const std::vector<Turn>& turns = turns_[stretch.link];
        std::uint64_t hash = hashes_[graph_.links[stretch.link].from];
        double since = stretch.from;
        bool rising = true;
        int k = 0;
        const auto leave = [&](double share, bool forMore) {
            if (!rising || forMore)
                outdone.push_back(hash);
            else if (hash != 0 && cellOf.try_emplace(hash, sizeOf(cells)).second)
                cells.push_back({{stretch.link, (since + share) / 2}, k});
        };
        for (; k < sizeOf(turns); ++k) {
            const auto [share, isLoss, witness] = turns[k];
            if (isLoss ? share >= stretch.to : share > stretch.to)
                break;
            if (isLoss ? share >= stretch.from : share > stretch.from) {
                leave(share, !isLoss);
                rising = !isLoss;
                since = share;
            }
            hash += isLoss ? -keyOf(witness) : keyOf(witness);
        }
        leave(stretch.to, false);
    };
    ++stamp_;
    const auto visit = [&](int link) {
        if (isFree_[link] != 0 && std::exchange(linkStamps_[link], stamp_) != stamp_) {
            const auto [begin, end] = stretchesOn(siting_.stretches(), link);
            std::for_each(begin, end, walk);
        }
    };
    for (const int link : turningLinks_) {
        std::sort(turns_[link].begin(), turns_[link].end(), [](const Turn& a, const Turn& b) {
            return std::tie(a.share, a.isLoss, a.witness) < std::tie(b.share, b.isLoss, b.witness);
        });
        visit(link);
    }
    for (const int node : reachedNodes_) {
        if (cellOf.count(hashes_[node]) == 0)
            graph_.forArcsOf(node, [&](const Arc& arc) { visit(arc.link); });
    }
    for (const std::uint64_t hash : outdone) {
        if (const auto found = cellOf.find(hash); found != cellOf.end())
            cells[found->second].turns = -1;
    }
    cells.erase(std::remove_if(cells.begin(), cells.end(), [](const Cell& cell) { return cell.turns < 0; }),
                cells.end());
    allowance.spend(0.08 * sizeOf(outdone) + 0.1 * sizeOf(reachedNodes_));
    return cells;
}

bool FreeRoads::offer(const Witnesses& witnesses, double target, Offers& offers, Allowance& allowance) {
    for (int witness = 0; witness < sizeOf(witnesses); ++witness) {
        allowance.run().poll();
        const Spot& point = witnesses[witness]->point;
        allowance.spend(0.1 + 0.02 * focusOn(*witnesses[witness], target));
        const std::uint64_t key = keyOf(witness);
        addTurns(point.link, point, witness, target);
        forReaches(witnesses[witness]->nodes, target, [&](const Reach& reach) {
            if (hashes_[reach.index] == 0)
                reachedNodes_.push_back(reach.index);
            hashes_[reach.index] += key;
            if (reach.cost + longestWayIn_[reach.index] >= target)
                graph_.forArcsOf(reach.index,
                                 [&](const Arc& arc) { addTurns(arc.link, point, witness, target); });
        });
    }
    const std::vector<Cell> cells = maximalCells(allowance);

    // A cell has the witnesses of its link's start, but for the turns before it.
    std::vector<std::vector<int>> atStart;
    for (const Cell& cell : cells) {
        if (int& slot = slots_[graph_.links[cell.place.link].from]; slot < 0) {
            slot = sizeOf(atStart);
            atStart.emplace_back();
        }
    }
    for (int witness = 0; witness < sizeOf(witnesses); ++witness) {
        forReaches(witnesses[witness]->nodes, target, [&](const Reach& reach) {
            if (slots_[reach.index] >= 0)
                atStart[slots_[reach.index]].push_back(witness);
        });
    }
    std::vector<int> members;
    for (std::size_t index = 0; index < cells.size(); ++index) {
        const Cell& cell = cells[index];
        const bool goesOn = index > 0 && cells[index - 1].place.link == cell.place.link;
        const int first = goesOn ? cells[index - 1].turns : 0;
        if (!goesOn)
            members = atStart[slots_[graph_.links[cell.place.link].from]];
        for (int k = first; k < cell.turns; ++k) {
            const Turn& turn = turns_[cell.place.link][k];
            const auto place = std::lower_bound(members.begin(), members.end(), turn.witness);
            if (turn.isLoss)
                members.erase(place);
            else
                members.insert(place, turn.witness);
        }
        offers.sites.push_back(spotOn(graph_, cell.place));
        offers.sets.append(members);
        allowance.spend(0.4 + 0.015 * sizeOf(members) + 0.03 * (cell.turns - first));
    }

    for (const Cell& cell : cells)
        slots_[graph_.links[cell.place.link].from] = -1;
    for (const int node : std::exchange(reachedNodes_, {}))
        hashes_[node] = 0;
    for (const int link : std::exchange(turningLinks_, {}))
        turns_[link].clear();
    return true;
}

} // namespace facilitycover
