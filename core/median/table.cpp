#include "median/table.h"

#include <numeric>

namespace facilitycover {

Lines Lines::joined(std::vector<Lines> parts) {
    Lines whole;
    std::size_t entries = 0;
    for (const Lines& part : parts)
        entries += part.entries_.size();
    whole.entries_.reserve(entries);
    for (Lines& part : parts) {
        for (int line = 0; line < part.size(); ++line)
            whole.append(part[line]);
        part = {};
    }
    return whole;
}

Lines Lines::transposed(int count) const {
    Lines other;
    other.starts_.assign(count + 1, 0);
    for (const Entry& entry : entries_)
        ++other.starts_[entry.index + 1];
    std::partial_sum(other.starts_.begin(), other.starts_.end(), other.starts_.begin());
    std::vector<std::size_t> next = other.starts_;
    other.entries_.resize(entries_.size());
    for (int line = 0; line < size(); ++line) {
        for (const Entry& entry : (*this)[line])
            other.entries_[next[entry.index]++] = {line, entry.loss};
    }
    return other;
}

Table Table::narrowedTo(const std::vector<int>& kept) const {
    Table narrow{{}, {}, unlisted, ceilings};
    for (const int column : kept)
        narrow.columns.append(columns[column]);
    narrow.rows = narrow.columns.transposed(rows.size());
    return narrow;
}

float roundedDown(double loss) {
    const auto near = static_cast<float>(std::min<double>(loss, std::numeric_limits<float>::max()));
    return near > loss ? std::nextafter(near, 0.0F) : near;
}

} // namespace facilitycover
