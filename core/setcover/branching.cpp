#include "setcover/branching.h"

#include "base/numbers.h"
#include "setcover/simplex.h"

#include <functional>
#include <numeric>
#include <utility>

namespace facilitycover {
namespace {

/// Bounds the stack. A proof that needs more levels would not end in any case.
constexpr int maxDepth = 200;

/// What is left to cover in one branch.
struct Node {
    Family sets;
    std::vector<int> origins; ///< each set's index in the whole family
    Relaxation relaxation;

    /// The part with the sets and elements that pass the tests. Sets that become empty go too.
    template <class KeepSet, class KeepElement>
    Node part(const KeepSet& keepSet, const KeepElement& keepElement, Allowance& allowance) const {
        Node kept;
        std::vector<int> renamed(sets.elementCount(), -1);
        for (int element = 0; element < sets.elementCount(); ++element) {
            if (keepElement(element)) {
                renamed[element] = sizeOf(kept.relaxation.weights);
                kept.relaxation.weights.push_back(relaxation.weights[element]);
            }
        }
        kept.sets = Family(sizeOf(kept.relaxation.weights));
        kept.sets.reserve(sets.entries());
        for (int set = 0; set < sets.size(); ++set) {
            if (!keepSet(set))
                continue;
            const double before = kept.sets.entries();
            for (const int element : sets[set]) {
                if (renamed[element] >= 0)
                    kept.sets.add(renamed[element]);
            }
            if (kept.sets.entries() > before) {
                kept.sets.close();
                kept.origins.push_back(origins[set]);
                kept.relaxation.shares.push_back(relaxation.shares[set]);
            }
        }
        allowance.spend(2 + 0.004 * sets.entries() + 0.02 * sets.size());
        return kept;
    }
};

bool always(int /*index*/) {
    return true;
}

/// The least load that a set must hold to be in a cover by `count` sets: the whole weight, less the most that
/// the other sets can hold. Infinite when even the heaviest sets fall short.
double leastUsefulLoad(const std::vector<double>& weights, std::vector<double> loads, int count) {
    const auto last = loads.begin() + std::min(count, sizeOf(loads)) - 1;
    std::nth_element(loads.begin(), last, loads.end(), std::greater<>());
    const double least = std::accumulate(weights.begin(), weights.end(), 0.0) * (1 - weightTolerance) -
                         std::accumulate(loads.begin(), last, 0.0);
    return least > *last ? infinity : least;
}

/// Two weighty elements whose common sets have about half a share. The second is -1 if no pair splits the
/// first one's holders.
std::pair<int, int> choosePair(const Node& node, const Family& holders) {
    constexpr int tries = 20;
    constexpr double floor = 0.01; // keeps a factor of 0 from hiding the others
    const std::vector<double>& weights = node.relaxation.weights;
    std::vector<int> order(holders.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return weights[a] > weights[b]; });
    order.resize(std::min(sizeOf(order), tries));

    std::pair<int, int> best{order.front(), -1};
    double bestMerit = 0;
    for (const int first : order) {
        std::vector<double> shares(holders.size());
        std::vector<int> common(holders.size());
        for (const int set : holders[first]) {
            for (const int element : node.sets[set]) {
                shares[element] += node.relaxation.shares[set];
                ++common[element];
            }
        }
        for (int second = 0; second < holders.size(); ++second) {
            const double balance = std::max(0.0, std::min(shares[second], 1 - shares[second]));
            const double merit = (balance + floor) * (weights[first] + floor) * (weights[second] + floor);
            if (common[second] > 0 && common[second] < common[first] && merit > bestMerit) {
                bestMerit = merit;
                best = {first, second};
            }
        }
    }
    return best;
}

class Brancher {
public:
    Brancher(Root root, Allowance& allowance) : root_(root), allowance_(allowance) {}

    std::vector<int> chosen;

    /// Adds to `chosen` only when it finds a cover.
    Verdict solve(Node node, int count, int depth) {
        const std::size_t before = chosen.size();
        const Verdict verdict = depth > maxDepth ? Verdict::Undecided : narrow(node, count, depth);
        if (verdict != Verdict::Covered)
            chosen.resize(before);
        return verdict;
    }

private:
    Verdict narrow(Node& node, int count, int depth) {
        while (!allowance_.isSpent()) {
            if (count < 0)
                return Verdict::Impossible;
            if (node.sets.elementCount() == 0)
                return Verdict::Covered;
            const Family holders = node.sets.transposed();
            allowance_.spend(1 + 0.004 * node.sets.entries());
            int fewest = node.sets.size();
            for (int element = 0; element < holders.size(); ++element)
                fewest = std::min(fewest, holders[element].size());
            if (count == 0 || fewest == 0)
                return Verdict::Impossible;
            if (fewest == 1) {
                count -= takeForcedSets(node, holders);
                continue;
            }
            // One reduction opens the way for others, so a good one starts the round again.
            const double entries = node.sets.entries();
            dropDominated(node, holders);
            if (node.sets.entries() < 0.7 * entries)
                continue;
            const int sets = node.sets.size();
            if (!dropLightSets(node, count, depth))
                return Verdict::Impossible;
            if (node.sets.size() < 0.8 * sets)
                continue;
            const std::vector<int> groups = linkedGroups(node.sets);
            allowance_.spend(0.003 * node.sets.entries());
            if (*std::max_element(groups.begin(), groups.end()) > 0)
                return solveApart(node, groups, count, depth);
            if (const Verdict verdict = branch(node, count, depth); verdict != Verdict::Impossible)
                return verdict;
        }
        return Verdict::Undecided;
    }

    /// Takes each set that is some element's only holder, and returns how many there were.
    int takeForcedSets(Node& node, const Family& holders) {
        std::vector<char> covered(holders.size());
        const int before = sizeOf(chosen);
        for (int element = 0; element < holders.size(); ++element) {
            if (holders[element].size() > 1 || covered[element] != 0)
                continue;
            const int set = *holders[element].begin();
            chosen.push_back(node.origins[set]);
            for (const int member : node.sets[set])
                covered[member] = 1;
        }
        node = node.part(
            always, [&](int element) { return covered[element] == 0; }, allowance_);
        return sizeOf(chosen) - before;
    }

    void dropDominated(Node& node, const Family& holders) {
        const auto passOn = [](const std::vector<int>& heirs, std::vector<double>& values) {
            for (int k = 0; k < sizeOf(heirs); ++k)
                values[heirs[k]] += heirs[k] == k ? 0 : values[k];
        };
        const std::vector<int> sets = dominatingSets(node.sets, allowance_);
        const std::vector<int> elements = dominatingElements(node.sets, holders, allowance_);
        passOn(sets, node.relaxation.shares);
        passOn(elements, node.relaxation.weights);
        node = node.part([&](int set) { return sets[set] == set; },
                         [&](int element) { return elements[element] == element; }, allowance_);
    }

    /// Drops the sets that the weights rule out. Returns false when they rule out any cover.
    bool dropLightSets(Node& node, int count, int depth) {
        std::vector<double>& weights = node.relaxation.weights;
        std::vector<char> light(node.sets.size());
        const int spells = depth == 0 ? 10 : 2;
        constexpr double pace = 0.1;
        for (int spell = 0; spell < spells; ++spell) {
            if (depth == 0 && std::exchange(root_, Root::Approximate) == Root::Simplex)
                node.relaxation = solveRelaxation(node.sets, allowance_).value_or(node.relaxation);
            else
                improve(node.sets, node.relaxation, 6, pace, allowance_);
            const std::vector<double> loads = loadsOf(node.sets, weights);
            allowance_.spend(0.0015 * node.sets.entries() + 0.02 * node.sets.size());
            const double least = leastUsefulLoad(weights, loads, count);
            if (least == infinity)
                return false;
            for (int set = 0; set < node.sets.size(); ++set)
                light[set] = static_cast<char>(light[set] != 0 || loads[set] < least);
        }
        if (std::find(light.begin(), light.end(), 1) != light.end())
            node = node.part([&](int set) { return light[set] == 0; }, always, allowance_);
        return true;
    }

    /// Groups that share no set, such as far-apart islands, each need a whole number of sets. All but the
    /// largest get the least that they can do with, and it gets the rest.
    Verdict solveApart(const Node& node, const std::vector<int>& groups, int count, int depth) {
        struct Group {
            int index = 0;
            int size = 0;
            double weight = 0;
            double heaviest = 0;

            int needs() const {
                return heaviest > 0 ? static_cast<int>(std::ceil(weight / heaviest * (1 - weightTolerance)))
                                    : 1;
            }
        };
        std::vector<Group> parts(*std::max_element(groups.begin(), groups.end()) + 1);
        for (int element = 0; element < sizeOf(groups); ++element) {
            Group& group = parts[groups[element]];
            group.index = groups[element];
            ++group.size;
            group.weight += node.relaxation.weights[element];
        }
        const std::vector<double> loads = loadsOf(node.sets, node.relaxation.weights);
        const auto groupOf = [&](int set) { return groups[*node.sets[set].begin()]; };
        for (int set = 0; set < node.sets.size(); ++set)
            parts[groupOf(set)].heaviest = std::max(parts[groupOf(set)].heaviest, loads[set]);
        std::stable_sort(parts.begin(), parts.end(),
                         [](const Group& a, const Group& b) { return a.size < b.size; });

        int spare = count;
        for (const Group& group : parts)
            spare -= group.needs();
        for (const Group& group : parts) {
            if (spare < 0)
                return Verdict::Impossible;
            const Node part =
                node.part([&](int set) { return groupOf(set) == group.index; },
                          [&](int element) { return groups[element] == group.index; }, allowance_);
            int extra = &group == &parts.back() ? spare : 0;
            Verdict verdict = solve(part, group.needs() + extra, depth + 1);
            while (verdict == Verdict::Impossible && extra < spare)
                verdict = solve(part, group.needs() + ++extra, depth + 1);
            if (verdict != Verdict::Covered)
                return verdict;
            spare -= extra;
        }
        return Verdict::Covered;
    }

    /// Picks two elements, and tries the covers in which one set holds both. If there is none, it drops those
    /// sets from the node and returns Impossible.
    Verdict branch(Node& node, int count, int depth) {
        const Family holders = node.sets.transposed();
        const auto [first, second] = choosePair(node, holders);
        std::vector<char> holdsBoth(node.sets.size());
        if (second < 0 && holders[first].size() > 0)
            holdsBoth[*holders[first].begin()] = 1;
        for (const int set : holders[first]) {
            if (std::binary_search(node.sets[set].begin(), node.sets[set].end(), second))
                holdsBoth[set] = 1;
        }

        // Only those sets count as covering the first element.
        Node together{Family(holders.size()), node.origins, node.relaxation};
        together.sets.reserve(node.sets.entries());
        for (int set = 0; set < node.sets.size(); ++set) {
            for (const int element : node.sets[set]) {
                if (element != first || holdsBoth[set] != 0)
                    together.sets.add(element);
            }
            together.sets.close();
        }
        allowance_.spend(3 + 0.01 * node.sets.entries());
        const Verdict verdict = solve(together.part(always, always, allowance_), count, depth + 1);
        if (verdict == Verdict::Impossible)
            node = node.part([&](int set) { return holdsBoth[set] == 0; }, always, allowance_);
        return verdict;
    }

    Root root_;
    Allowance& allowance_;
};

} // namespace

Decision decideCover(const Family& sets, int count, Root root, Allowance& allowance) {
    Node whole{sets,
               std::vector<int>(sets.size()),
               {std::vector<double>(sets.size()), std::vector<double>(sets.elementCount())}};
    std::iota(whole.origins.begin(), whole.origins.end(), 0);
    Brancher brancher(root, allowance);
    const Verdict verdict = brancher.solve(whole.part(always, always, allowance), count, 0);
    return {verdict, std::move(brancher.chosen)};
}

} // namespace facilitycover
