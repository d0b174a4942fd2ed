#include "choice/watch.h"

#include <numeric>

namespace facilitycover {
namespace {

/// Of all witnesses' lists, at 16 bytes each; more only in proportion to what is served.
constexpr double mostEntries = 1.2e7;
constexpr double mostEntriesForEach = 100;

/// The sets that pass the test, with the elements that have a new number.
template <class Keep>
Offers partOf(const Offers& offers, const Keep& keep, const std::vector<int>& renamed, int elementCount) {
    Offers part{{}, Family(elementCount)};
    for (int set = 0; set < offers.sets.size(); ++set) {
        if (!keep(set))
            continue;
        for (const int element : offers.sets[set]) {
            if (renamed[element] >= 0)
                part.sets.add(renamed[element]);
        }
        part.sets.close();
        part.sites.push_back(offers.sites[set]);
    }
    return part;
}

/// The first `spared` sets stay in any case.
Offers withoutDominatedSets(const Offers& offers, int spared, Allowance& allowance) {
    const std::vector<int> dominating = dominatingSets(offers.sets, allowance);
    std::vector<int> same(offers.sets.elementCount());
    std::iota(same.begin(), same.end(), 0);
    return partOf(
        offers, [&](int set) { return set < spared || dominating[set] == set; }, same, sizeOf(same));
}

} // namespace

bool Watch::add(const Spot& point) {
    if (!points_.insert(point).second)
        return false;
    witnesses_.push_back({point, costs_.fromExisting(point)});
    return true;
}

void Watch::thin(int most) {
    double entries = 0;
    for (const Witness& witness : witnesses_)
        entries += sizeOf(witness.candidates) + sizeOf(witness.nodes);
    if (size() <= most && entries <= std::max(mostEntries, mostEntriesForEach * costs_.size()))
        return;
    const auto worth = [&](const Witness& witness) {
        constexpr double worthOfUrgency = 0.15;
        return std::min(witness.lastCost, limit_) + limit_ * worthOfUrgency * std::log2(witness.urgency);
    };
    std::stable_sort(witnesses_.begin(), witnesses_.end(),
                     [&](const Witness& a, const Witness& b) { return worth(a) > worth(b); });
    for (const int kept = std::min(most, size()) * 2 / 3; size() > kept; witnesses_.pop_back())
        points_.erase(witnesses_.back().point);
    for (Witness& witness : witnesses_)
        witness.urgency = (witness.urgency + 1) / 2;
}

void Watch::setLimit(double limit) {
    constexpr double worthTrimming = 1.2;
    limit_ = limit;
    for (Witness& witness : witnesses_) {
        if (witness.limit <= worthTrimming * limit)
            continue;
        witness.limit = limit;
        for (std::vector<Reach>* list : {&witness.candidates, &witness.nodes}) {
            list->resize(forReaches(*list, limit, [](const Reach&) {}));
            list->shrink_to_fit();
        }
    }
}

void Watch::reprice() {
    for (Witness& witness : witnesses_) {
        if (const double leg = costs_.legOf(witness.point); leg != witness.point.leg) {
            witness.point.leg = leg;
            witness.fromExisting = costs_.fromExisting(witness.point);
            witness.limit = -1;
        }
    }
}

void Watch::explore(Allowance& allowance) {
    std::vector<Witness*> due;
    for (Witness& witness : witnesses_) {
        // A new site that is farther than an existing one is of no use to it.
        if (const double limit = std::min(limit_, witness.fromExisting); witness.limit < limit) {
            witness.limit = limit;
            due.push_back(&witness);
        }
    }
    if (due.empty())
        return;
    // Starting a thread takes longer than a few small searches.
    constexpr double workForThreads = 500;
    std::vector<double> work(due.size());
    const auto exploreOne = [&](int k) {
        allowance.run().poll();
        work[k] = costs_.explore(*due[k]);
    };
    exploreOne(0);
    if (work[0] * sizeOf(due) > workForThreads) {
        allowance.run().forEach(sizeOf(due) - 1, [&](int k) { exploreOne(k + 1); });
    } else {
        for (int k = 1; k < sizeOf(due); ++k)
            exploreOne(k);
    }
    allowance.spend(0.6 * std::accumulate(work.begin(), work.end(), 0.0));
}

Offers Watch::offerFixed(const Spots& standing, const Witnesses& witnesses, double target,
                         Allowance& allowance) {
    Offers offers{standing, {}};
    offers.sites.insert(offers.sites.end(), costs_.candidates().begin(), costs_.candidates().end());
    const std::vector<std::vector<Reach>> reaches = reachFrom(standing, witnesses, target, allowance);
    Family holders(sizeOf(offers.sites));
    for (int k = 0; k < sizeOf(witnesses); ++k) {
        for (const Reach& reach : reaches[k])
            holders.add(reach.index);
        forReaches(witnesses[k]->candidates, target,
                   [&](const Reach& reach) { holders.add(sizeOf(standing) + reach.index); });
        holders.close();
    }
    allowance.spend(0.012 * holders.entries() + 0.03 * holders.elementCount());
    offers.sets = holders.transposed();
    return offers;
}

std::vector<std::vector<Reach>> Watch::reachFrom(const Spots& sites, const Witnesses& witnesses, double limit,
                                                 Allowance& allowance) {
    std::vector<std::vector<Reach>> reaches =
        costs_.hasFreeGround() ? costs_.freeGround()->reachFrom(sites, witnesses, limit, allowance)
                               : std::vector<std::vector<Reach>>(witnesses.size());
    Family candidateOf(sizeOf(costs_.candidates()));
    for (const Spot& site : sites) {
        if (site.index >= 0)
            candidateOf.add(site.index);
        candidateOf.close();
    }
    const Family sitesOn = candidateOf.transposed();
    for (int k = 0; k < sizeOf(witnesses); ++k) {
        allowance.spend(0.05 + 0.002 * forReaches(witnesses[k]->candidates, limit, [&](const Reach& reach) {
                                   for (const int site : sitesOn[reach.index])
                                       reaches[k].push_back({site, reach.cost});
                               }));
    }
    return reaches;
}

std::optional<Puzzle> Watch::puzzleAt(double target, const Spots& standing, Allowance& allowance) {
    explore(allowance);
    Witnesses open;
    for (const Witness& witness : witnesses_) {
        if (witness.fromExisting > target)
            open.push_back(&witness);
    }
    Offers offers = offerFixed(standing, open, target, allowance);
    if (costs_.hasFreeGround() && !costs_.freeGround()->offer(open, target, offers, allowance))
        return std::nullopt;
    offers = withoutDominatedSets(offers, sizeOf(standing), allowance);
    Puzzle puzzle;
    puzzle.knownWitnesses = size();
    const Family holders = offers.sets.transposed();
    for (int element = 0; element < holders.size(); ++element)
        puzzle.isHopeless = puzzle.isHopeless || holders[element].size() == 0;
    if (puzzle.isHopeless)
        return puzzle;

    const std::vector<int> dominating = dominatingElements(offers.sets, holders, allowance);
    std::vector<int> renamed(open.size(), -1);
    for (int k = 0; k < sizeOf(open); ++k) {
        if (dominating[k] == k) {
            renamed[k] = sizeOf(puzzle.witnesses);
            puzzle.witnesses.push_back(static_cast<int>(open[k] - witnesses_.data()));
            puzzle.urgency.push_back(open[k]->urgency);
        }
    }
    offers = withoutDominatedSets(partOf(
                                      offers, [](int) { return true; }, renamed, sizeOf(puzzle.witnesses)),
                                  sizeOf(standing), allowance);
    puzzle.sites = std::move(offers.sites);
    puzzle.sets = std::move(offers.sets);
    puzzle.holders = puzzle.sets.transposed();
    allowance.spend(5 + 0.02 * holders.entries());
    puzzle.chosen.resize(standing.size());
    std::iota(puzzle.chosen.begin(), puzzle.chosen.end(), 0);
    return puzzle;
}

void Watch::extend(Puzzle& puzzle, double target, Allowance& allowance) {
    explore(allowance);
    Witnesses added;
    for (; puzzle.knownWitnesses < size(); ++puzzle.knownWitnesses) {
        added.push_back(&witnesses_[puzzle.knownWitnesses]);
        puzzle.witnesses.push_back(puzzle.knownWitnesses);
        puzzle.urgency.push_back(added.back()->urgency);
    }
    for (std::vector<Reach>& reaches : reachFrom(puzzle.sites, added, target, allowance)) {
        std::sort(reaches.begin(), reaches.end(),
                  [](const Reach& a, const Reach& b) { return a.index < b.index; });
        for (const Reach& reach : reaches)
            puzzle.holders.add(reach.index);
        puzzle.holders.close();
        puzzle.isHopeless = puzzle.isHopeless || reaches.empty();
    }
    puzzle.sets = puzzle.holders.transposed();
    allowance.spend(0.005 * puzzle.sets.entries() + 0.1 * puzzle.sets.size());
}

void Watch::learnFrom(const Puzzle& puzzle) {
    for (int element = 0; element < sizeOf(puzzle.witnesses); ++element)
        witnesses_[puzzle.witnesses[element]].urgency = puzzle.urgency[element];
}

} // namespace facilitycover
