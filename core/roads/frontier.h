#pragma once

#include "base/numbers.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace facilitycover {

/// The nodes that wait in Dijkstra's search, as a heap of four children. Which child is least cannot be
/// foreseen, so it is chosen without a branch, which std::pop_heap does not do.
class Frontier {
public:
    struct Entry {
        double cost = infinity;
        int node = 0;
    };

    bool isEmpty() const { return size_ == 0; }
    void clear() {
        std::fill_n(entries_.begin(), size_, Entry());
        size_ = 0;
    }

    void push(const Entry& entry) {
        if (entries_.size() < size_ + children)
            entries_.resize(2 * (size_ + children));
        std::size_t hole = size_++;
        for (; hole > 0 && entry.cost < entries_[(hole - 1) / children].cost; hole = (hole - 1) / children)
            entries_[hole] = entries_[(hole - 1) / children];
        entries_[hole] = entry;
    }

    /// Takes out the cheapest.
    Entry pop() {
        const Entry top = entries_.front(), last = std::exchange(entries_[--size_], Entry());
        std::size_t hole = 0;
        for (std::size_t first = 1; first < size_; first = children * hole + 1) {
            const std::size_t least = lesser(lesser(first, first + 1), lesser(first + 2, first + 3));
            if (entries_[least].cost >= last.cost)
                break;
            entries_[hole] = entries_[least];
            hole = least;
        }
        if (size_ > 0)
            entries_[hole] = last;
        return top;
    }

private:
    static constexpr std::size_t children = 4;

    std::size_t lesser(std::size_t a, std::size_t b) const {
        return a + (b - a) * static_cast<std::size_t>(entries_[b].cost < entries_[a].cost);
    }

    std::vector<Entry> entries_; ///< with infinite ones behind, so that every family is full
    std::size_t size_ = 0;
};

} // namespace facilitycover
