#pragma once

/// \file
/// The p-median problem in numbers alone: open some columns of a sparse table, so that the least losses of
/// its rows add up to as little as can be. Maximal covering is the case in which every listed loss is 0.

#include "base/numbers.h"

#include <utility>
#include <vector>

namespace facilitycover {

struct Entry {
    int index = 0;
    float loss = 0;
};

/// The rows or the columns of a table.
class Lines {
public:
    struct Line {
        const Entry* first;
        const Entry* last;

        const Entry* begin() const { return first; }
        const Entry* end() const { return last; }
        int size() const { return static_cast<int>(last - first); }
    };

    int size() const { return sizeOf(starts_) - 1; }
    double entries() const { return static_cast<double>(entries_.size()); }
    Line operator[](int line) const {
        return {entries_.data() + starts_[line], entries_.data() + starts_[line + 1]};
    }

    /// A line is built by adding its entries and then closing it.
    void add(Entry entry) { entries_.push_back(entry); }
    void close() { starts_.push_back(entries_.size()); }
    void append(Line line) {
        entries_.insert(entries_.end(), line.begin(), line.end());
        close();
    }
    /// The lines of all parts in turn.
    static Lines joined(std::vector<Lines> parts);

    /// The `count` lines that run the other way, with their entries in rising order.
    Lines transposed(int count) const;

private:
    std::vector<std::size_t> starts_{0};
    std::vector<Entry> entries_;
};

/// A row is some demand, and a column is a place for a site. Rows that are near each other on the map should
/// be so in the table, and columns too.
struct Table {
    Lines rows;
    Lines columns;
    /// For each row, what the search takes it to lose while none of its columns is open.
    std::vector<float> unlisted;
    /// For each row, the least that it can lose then. The bound rests on this one.
    std::vector<float> ceilings;

    /// With only some columns, in the order given.
    Table narrowedTo(const std::vector<int>& kept) const;
};

/// Open columns, and what the rows lose with them.
struct Selection {
    std::vector<int> columns;
    double loss = infinity;
};

/// The greatest float that is no more than a loss, so that a bound for the table holds for the true losses.
float roundedDown(double loss);

} // namespace facilitycover
