#include "allocation/sampler.h"

#include "allocation/grouping.h"
#include "allocation/placing.h"
#include "allocation/tabling.h"

#include <map>

namespace facilitycover {
namespace {

/// A polish can make up for too few places, and not for too few customers.
constexpr double rowsPerColumn = 2.5;
/// Rows that are shorter cost little to lengthen, and their ends are a matter of chance.
constexpr double fewEntries = 20;

/// Sites that share a spot need a column each.
void findSites(Sample& sample, const Spots& sites) {
    std::map<Spot, int> columnOf;
    for (int column = 0; column < sizeOf(sample.columns); ++column)
        columnOf.emplace(sample.columns[column], column);
    for (const Spot& site : sites) {
        const int column = std::exchange(columnOf.at(site), -1);
        sample.sites.push_back(column >= 0 ? column : sizeOf(sample.columns));
        if (column < 0)
            sample.columns.push_back(site);
    }
}

} // namespace

bool Sample::isTooShallowFor(const Pricing& pricing) const {
    for (int row = 0; row < rows.size(); ++row) {
        const float ceiling = table.ceilings[row];
        if (pricing.prices[row] >= 0.99F * ceiling && ceiling < 0.99F * table.unlisted[row])
            return true;
    }
    return false;
}

Sampler::Sampler(const Clientele& clientele, Places places)
    : all_(clientele), places_(std::move(places)),
      finder_(all_.costs->finderOf(places_.spots, Sought::Sites)), depths_(all_.size()) {}

/// The places of most merit among their neighbours, and the closer together the more merit they have.
Spots Sampler::columnsFor(const Spots& sites, double most) const {
    std::vector<double> weights(places_.spots.size(), 1);
    if (!merits_.empty()) {
        const double rent = merits_[greatest(merits_, std::min(sizeOf(merits_), sizeOf(sites))).back()];
        for (std::size_t k = 0; rent > 0 && k < weights.size(); ++k)
            weights[k] = 0.01 + std::pow(std::min(1.0, merits_[k] / rent), 6);
    }
    const Family groups = groupsOf(*all_.costs, places_.spots, weights, most);
    const auto hasLessMerit = [&](int a, int b) { return !merits_.empty() && merits_[a] < merits_[b]; };
    Spots columns;
    for (int group = 0; group < groups.size(); ++group)
        columns.push_back(
            places_.spots[*std::max_element(groups[group].begin(), groups[group].end(), hasLessMerit)]);
    const double stride = std::max(1.0, 2 * sizeOf(finds_) / most);
    for (int k = 0; k * stride < sizeOf(finds_); ++k)
        columns.push_back(finds_[static_cast<int>(k * stride)]);
    columns.insert(columns.end(), sites.begin(), sites.end());
    return withoutRepeats(columns);
}

std::optional<Sample> Sampler::sample(const Assignment& now, double entries, double work,
                                      Allowance& allowance) const {
    std::vector<double> depths = depthsOf(all_, now, allowance);
    const auto sizeWith = [&](double factor) {
        for (int k = 0; !all_.limit && k < all_.size(); ++k)
            depths[k] = std::min(all_.caps[k], factor * std::max(depths[k], depths_[k]));
        return rowSizeOf(all_, depths, *finder_, allowance);
    };
    RowSize size = sizeWith(1);
    if (!all_.limit && size.entries < fewEntries)
        size = sizeWith(1.4);
    const double placeCount = sizeOf(places_.spots);
    // A row's search is shorter among fewer places.
    const double search = sharedWork * std::max(1.0, size.work - 0.025 * size.entries);
    const double mostRows = std::min(1.0 * all_.size(), std::max(4.0 * sizeOf(now.sites), work / search));

    Sample sample;
    std::vector<double> rowDepths;
    double cells = entries * placeCount / std::max(size.entries, 1.0);
    // Rows and columns that crowd in the same towns make more entries than were foretold.
    for (int attempt = 0; attempt < 3; ++attempt) {
        const double rowCount =
            std::min(mostRows, std::max(std::sqrt(rowsPerColumn * cells), cells / placeCount));
        const double columnCount = std::ceil(cells / rowCount);
        sample.groups = all_.groups(rowCount);
        sample.rows = all_.merged(sample.groups);
        sample.columns = columnsFor(now.sites, columnCount);
        sample.hasAllPlaces = columnCount >= placeCount;
        rowDepths.clear();
        for (int group = 0; group < sample.groups.size(); ++group)
            rowDepths.push_back(depths[*sample.groups[group].begin()]);
        const std::unique_ptr<Finder> columns = all_.costs->finderOf(sample.columns, Sought::Sites);
        const double excess =
            rowSizeOf(sample.rows, rowDepths, *columns, allowance).entries * rowCount / entries;
        if (excess < 1.3)
            break;
        cells = std::min(cells, rowCount * sizeOf(sample.columns)) / excess;
    }
    findSites(sample, now.sites);
    std::optional<Table> table =
        tableOf(sample.rows, std::move(rowDepths), sample.columns, now.loss, allowance);
    if (!table)
        return std::nullopt;
    sample.table = std::move(*table);
    return sample;
}

} // namespace facilitycover
