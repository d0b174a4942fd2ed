#pragma once

#include "base/allowance.h"

#include <vector>

namespace facilitycover {

/// Sets of the elements 0 to elementCount() - 1, such as the witnesses that each of some discs holds.
class Family {
public:
    struct Members {
        const int* first;
        const int* last;

        const int* begin() const { return first; }
        const int* end() const { return last; }
        int size() const { return static_cast<int>(last - first); }
    };

    Family() = default;
    explicit Family(int elementCount) : elementCount_(elementCount) {}

    int size() const { return static_cast<int>(starts_.size()) - 1; }
    int elementCount() const { return elementCount_; }
    /// The sum of the sets' sizes, which is what a pass over them costs.
    double entries() const { return static_cast<double>(members_.size()); }
    Members operator[](int set) const {
        return {members_.data() + starts_[set], members_.data() + starts_[set + 1]};
    }

    /// A set is built by adding its elements and then closing it.
    void add(int element) { members_.push_back(element); }
    void close() { starts_.push_back(members_.size()); }
    template <class Elements>
    void append(const Elements& elements) {
        members_.insert(members_.end(), elements.begin(), elements.end());
        close();
    }
    void reserve(double entries) { members_.reserve(static_cast<std::size_t>(entries)); }

    /// For each element, the sets that hold it, in rising order.
    Family transposed() const;

private:
    int elementCount_ = 0;
    std::vector<std::size_t> starts_{0};
    std::vector<int> members_;
};

/// For each set, a maximal set that contains it: itself, unless a cover can do without it. Elements must be
/// in rising order. Once the allowance is spent, the remaining sets stand for themselves.
std::vector<int> dominatingSets(const Family& sets, Allowance& allowance);

/// For each element, another one that no cover can hold without holding this one too; or itself. The others
/// that are named all stand for themselves. `holders` is the transpose, with no empty set.
std::vector<int> dominatingElements(const Family& sets, const Family& holders, Allowance& allowance);

/// Numbers the groups of elements that the sets link, from 0 up, and returns each element's group.
std::vector<int> linkedGroups(const Family& sets);

} // namespace facilitycover
