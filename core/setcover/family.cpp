#include "setcover/family.h"

#include "base/numbers.h"

#include <array>
#include <cstdint>
#include <numeric>

namespace facilitycover {
namespace {

/// A set folded into a few words. It settles most questions of inclusion, and all for small families.
class Signature {
public:
    static constexpr int bits = 256;

    explicit Signature(Family::Members members) {
        for (const unsigned member : members)
            words_[member % bits / 64] |= std::uint64_t{1} << member % 64;
    }
    bool fitsIn(const Signature& other) const {
        std::uint64_t extra = 0;
        for (std::size_t k = 0; k < words_.size(); ++k)
            extra |= words_[k] & ~other.words_[k];
        return extra == 0;
    }

private:
    std::array<std::uint64_t, bits / 64> words_{};
};

class Inclusion {
public:
    explicit Inclusion(const Family& sets) : sets_(sets) {
        signatures_.reserve(sets.size());
        for (int set = 0; set < sets.size(); ++set)
            signatures_.emplace_back(sets[set]);
    }
    bool operator()(int inner, int outer) const {
        return signatures_[inner].fitsIn(signatures_[outer]) &&
               (sets_.elementCount() <= Signature::bits ||
                std::includes(sets_[outer].begin(), sets_[outer].end(), sets_[inner].begin(),
                              sets_[inner].end()));
    }

private:
    const Family& sets_;
    std::vector<Signature> signatures_;
};

std::vector<int> identity(int size) {
    std::vector<int> indices(size);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

std::vector<int> largestFirst(const Family& sets) {
    std::vector<int> starts(sets.elementCount() + 2);
    const auto rank = [&](int set) { return sets.elementCount() - sets[set].size(); };
    for (int set = 0; set < sets.size(); ++set)
        ++starts[rank(set) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<int> order(sets.size());
    for (int set = 0; set < sets.size(); ++set)
        order[starts[rank(set)]++] = set;
    return order;
}

} // namespace

Family Family::transposed() const {
    Family holders(size());
    holders.starts_.assign(elementCount_ + 1, 0);
    for (const int element : members_)
        ++holders.starts_[element + 1];
    std::partial_sum(holders.starts_.begin(), holders.starts_.end(), holders.starts_.begin());
    holders.members_.resize(members_.size());
    std::vector<std::size_t> next = holders.starts_;
    for (int set = 0; set < size(); ++set) {
        for (const int element : (*this)[set])
            holders.members_[next[element]++] = set;
    }
    return holders;
}

std::vector<int> dominatingSets(const Family& sets, Allowance& allowance) {
    const Inclusion isWithin(sets);
    // The maximal sets so far that hold each element, with room for all that might.
    std::vector<std::size_t> starts(sets.elementCount() + 1);
    for (int set = 0; set < sets.size(); ++set) {
        for (const int element : sets[set])
            ++starts[element + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<int> holders(starts.back());
    std::vector<int> counts(sets.elementCount());

    std::vector<int> dominating = identity(sets.size());
    for (const int set : largestFirst(sets)) {
        if (sets[set].size() == 0 || allowance.isSpent())
            break;
        const int rarest = *std::min_element(sets[set].begin(), sets[set].end(),
                                             [&](int a, int b) { return counts[a] < counts[b]; });
        const int* first = &holders[starts[rarest]];
        const int* last = first + counts[rarest];
        const int* found = std::find_if(first, last, [&](int other) { return isWithin(set, other); });
        allowance.spend(0.03 + 0.006 * sets[set].size() + 0.002 * static_cast<double>(found - first));
        if (found != last) {
            dominating[set] = *found;
            continue;
        }
        for (const int element : sets[set])
            holders[starts[element] + counts[element]++] = set;
    }
    return dominating;
}

std::vector<int> dominatingElements(const Family& sets, const Family& holders, Allowance& allowance) {
    const Inclusion isWithin(holders);
    std::vector<int> dominating = identity(holders.size());
    const std::vector<int> order = largestFirst(holders);
    for (auto next = order.rbegin(); next != order.rend(); ++next) {
        const int element = *next;
        if (dominating[element] != element)
            continue;
        for (const int other : sets[*holders[element].begin()]) {
            if (dominating[other] == other && isWithin(element, other))
                dominating[other] = element;
        }
    }
    allowance.spend(0.003 * sets.entries() + 0.1 * holders.size());
    return dominating;
}

std::vector<int> linkedGroups(const Family& sets) {
    std::vector<int> parents = identity(sets.elementCount());
    const auto rootOf = [&](int element) {
        while (parents[element] != element)
            element = parents[element] = parents[parents[element]];
        return element;
    };
    for (int set = 0; set < sets.size(); ++set) {
        int root = -1;
        for (const int element : sets[set]) {
            const int other = rootOf(element);
            root = root < 0 ? other : root;
            parents[std::max(root, other)] = std::min(root, other);
            root = std::min(root, other);
        }
    }
    std::vector<int> groups(parents.size());
    int count = 0;
    for (int element = 0; element < sizeOf(parents); ++element)
        groups[element] = parents[element] == element ? count++ : groups[rootOf(element)];
    return groups;
}

} // namespace facilitycover
