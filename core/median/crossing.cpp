#include "median/crossing.h"

#include "setcover/family.h"

#include <map>

namespace facilitycover {
namespace {

/// A part of the map in which the other selection could replace our own.
struct Part {
    double change = 0; ///< in the loss, at most
    int more = 0;      ///< columns
};

/// The parts that lower the loss and keep the count: each alone, or in pairs that trade columns.
std::vector<char> partsToTake(const std::vector<Part>& parts) {
    std::vector<char> taken(parts.size());
    std::map<int, std::vector<std::pair<double, int>>> byMore;
    for (int part = 0; part < sizeOf(parts); ++part) {
        byMore[parts[part].more].emplace_back(parts[part].change, part);
        taken[part] = static_cast<char>(parts[part].more == 0 && parts[part].change < 0);
    }
    for (auto& [more, list] : byMore)
        std::sort(list.begin(), list.end());
    for (const auto& [more, gaining] : byMore) {
        const auto losing = byMore.find(-more);
        if (more <= 0 || losing == byMore.end())
            continue;
        for (std::size_t k = 0; k < std::min(gaining.size(), losing->second.size()); ++k) {
            if (gaining[k].first + losing->second[k].first < 0)
                taken[gaining[k].second] = taken[losing->second[k].second] = 1;
        }
    }
    return taken;
}

} // namespace

std::vector<int> crossed(const Table& table, const std::vector<int>& own, const std::vector<int>& other) {
    std::map<int, int> sides; // -1 for own, 1 for other, and 0 for both
    for (const int column : own)
        --sides[column];
    for (const int column : other)
        ++sides[column];
    std::vector<int> columns, differing;
    for (const auto& [column, side] : sides)
        (side == 0 ? columns : differing).push_back(column);

    std::vector<Entry> ours;
    for (const float loss : table.unlisted)
        ours.push_back({-1, loss});
    const auto serve = [&](std::vector<Entry>& best, int column, int name) {
        for (const auto& [row, loss] : table.columns[column])
            best[row] = loss < best[row].loss ? Entry{name, loss} : best[row];
    };
    for (const int column : columns)
        serve(ours, column, -1);
    std::vector<Entry> theirs = ours;
    for (int k = 0; k < sizeOf(differing); ++k)
        serve(sides[differing[k]] < 0 ? ours : theirs, differing[k], k);

    Family links(sizeOf(differing));
    for (int row = 0; row < sizeOf(ours); ++row) {
        if (ours[row].index >= 0 && theirs[row].index >= 0)
            links.append(std::initializer_list<int>{ours[row].index, theirs[row].index});
    }
    const std::vector<int> partOf = linkedGroups(links);
    std::vector<Part> parts(differing.size());
    for (int k = 0; k < sizeOf(differing); ++k)
        parts[partOf[k]].more += sides[differing[k]];
    for (int row = 0; row < sizeOf(ours); ++row) {
        if (const int k = std::max(ours[row].index, theirs[row].index); k >= 0)
            parts[partOf[k]].change += static_cast<double>(theirs[row].loss) - ours[row].loss;
    }
    const std::vector<char> taken = partsToTake(parts);
    for (int k = 0; k < sizeOf(differing); ++k) {
        if ((taken[partOf[k]] != 0) == (sides[differing[k]] > 0))
            columns.push_back(differing[k]);
    }
    return columns;
}

} // namespace facilitycover
