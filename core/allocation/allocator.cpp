#include "allocation/allocator.h"

#include "allocation/filling.h"
#include "allocation/grouping.h"
#include "allocation/placing.h"
#include "allocation/tabling.h"
#include "median/median.h"

#include <map>
#include <numeric>

namespace facilitycover {
namespace {

/// Each takes 16 bytes, and as much again while the search narrows the table.
constexpr double mostEntries = 8e6;
constexpr int mostRounds = 8;
/// As shares of the stake: a gap that the rounding of losses may leave, one that is not worth a search, and
/// one that is not worth another round.
constexpr double noGap = 5e-7;
constexpr double idleGap = 2e-5;
constexpr double smallGap = 2e-3;
/// One that is worth several rounds.
constexpr double wideGap = 0.03;

} // namespace

Allocator::Allocator(const Clientele& clientele, int count, Spots taken, Random random, Run& run)
    : all_(clientele), taken_(std::move(taken)), random_(random), run_(run), depths_(clientele.size()) {
    if (all_.size() == 0 || count == 0)
        return;
    Allowance allowance(infinity, run);
    places_ = placesOf(all_, count, taken_, allowance);
    finder_ = all_.costs->finderOf(places_.spots, Sought::Sites);
    polisher_ = std::make_unique<Polisher>(all_, places_.spots);
}

double Allocator::workFor(int count) const {
    const double size = std::max<double>(all_.size(), std::sqrt(1.0 * all_.size() * sizeOf(places_.spots)));
    const double forSize = 2e5 + (all_.limit ? 5000 : 2000) * size;
    const double forCount = all_.limit ? 8e6 : std::min(2.5e7, 3.5e6 * std::pow(count, 0.35));
    const double normal =
        std::min(forSize, forCount) + std::min(200.0 * all_.size(), 1e7) + 10.0 * all_.size();
    const Effort effort = run_.options().effort;
    return effort == Effort::Normal ? normal : effort == Effort::Quick ? normal / 8 : normal * 10;
}

bool Allocator::isSettled() const {
    return best_.loss <= enough_ ||
           best_.loss - certificate_.loss <= std::max(noGap * all_.stakeAt(best_.loss), 0.99 * all_.grain);
}

Allocation Allocator::allocate(int count, Spots start, double share, double enough) {
    Allowance allowance(share * workFor(count), run_);
    best_ = filled(all_, std::move(start), count, taken_, random_, allowance);
    certificate_ = {count, count == 0 ? best_.loss : all_.leastLoss(), 0};
    enough_ = enough;
    if (polisher_ && count > 0 && !places_.spots.empty()) {
        if (!isSettled())
            sketch(allowance);
        for (int round = 0; round < mostRounds && !isSettled() && !run_.outOfTime() && refine(allowance);)
            ++round;
        if (all_.limit && enough == 0) {
            Allowance last(share * workFor(count) / 20, run_);
            best_ = polisher_->polished(std::move(best_), 1, random_, last);
        }
    }
    return {best_.sites, best_.loss, certificate_};
}

/// The places of most merit among their neighbours, and the closer together the more merit they have.
Spots Allocator::columnsFor(double most) const {
    std::vector<double> weights(places_.spots.size(), 1);
    if (!merits_.empty()) {
        const double rent = merits_[greatest(merits_, std::min(sizeOf(merits_), sizeOf(best_.sites))).back()];
        for (std::size_t k = 0; rent > 0 && k < weights.size(); ++k)
            weights[k] = 0.01 + std::pow(std::min(1.0, merits_[k] / rent), 6);
    }
    const Family groups = groupsOf(*all_.costs, places_.spots, weights, most);
    Spots columns;
    for (int group = 0; group < groups.size(); ++group) {
        const auto isLess = [&](int a, int b) { return !merits_.empty() && merits_[a] < merits_[b]; };
        columns.push_back(
            places_.spots[*std::max_element(groups[group].begin(), groups[group].end(), isLess)]);
    }
    const double stride = std::max(1.0, 2 * sizeOf(finds_) / most);
    for (int k = 0; k * stride < sizeOf(finds_); ++k)
        columns.push_back(finds_[static_cast<int>(k * stride)]);
    columns.insert(columns.end(), best_.sites.begin(), best_.sites.end());
    return withoutRepeats(columns);
}

std::optional<Allocator::Sample> Allocator::sampled(double entries, double work, Allowance& allowance) {
    constexpr double rowsPerColumn = 2.5;
    std::vector<double> depths = depthsOf(all_, best_, allowance);
    for (int k = 0; !all_.limit && k < all_.size(); ++k)
        depths[k] = std::min(all_.caps[k], std::max(depths[k], depths_[k]));
    RowSize size = rowSizeOf(all_, depths, *finder_, allowance);
    if (constexpr double fewEntries = 20; !all_.limit && size.entries < fewEntries) {
        for (int k = 0; k < all_.size(); ++k)
            depths[k] = std::min(all_.caps[k], 1.4 * depths[k]);
        size = rowSizeOf(all_, depths, *finder_, allowance);
    }
    const double placeCount = sizeOf(places_.spots), count = sizeOf(best_.sites);
    Sample sample;
    std::vector<double> rowDepths;
    // Rows and columns that crowd in the same towns make more entries than the sample foretold.
    double cells = entries * placeCount / std::max(size.entries, 1.0);
    for (int attempt = 0; attempt < 3; ++attempt) {
        // A row's search is shorter among fewer places.
        const double search = std::max(1.0, size.work - 0.025 * size.entries);
        const double rowCount = std::min({1.0 * all_.size(), std::max(4 * count, work / (0.55 * search)),
                                          std::max(std::sqrt(rowsPerColumn * cells), cells / placeCount)});
        sample.groups = all_.groups(rowCount);
        sample.rows = all_.merged(sample.groups);
        sample.columns = columnsFor(std::ceil(cells / rowCount));
        sample.hasAllPlaces = cells / rowCount >= placeCount * (1 - Label::tie);
        rowDepths.clear();
        for (int group = 0; group < sample.groups.size(); ++group)
            rowDepths.push_back(depths[*sample.groups[group].begin()]);
        const double excess =
            rowSizeOf(sample.rows, rowDepths, *all_.costs->finderOf(sample.columns, Sought::Sites), allowance)
                .entries *
            sample.rows.size() / entries;
        if (excess < 1.3)
            break;
        cells = std::min(cells, 1.0 * sample.rows.size() * sizeOf(sample.columns)) / excess;
    }
    // Sites that share a spot need a column each.
    std::map<Spot, int> columnOf;
    for (int column = 0; column < sizeOf(sample.columns); ++column)
        columnOf.emplace(sample.columns[column], column);
    for (const Spot& site : best_.sites) {
        const int column = std::exchange(columnOf.at(site), -1);
        sample.sites.push_back(column >= 0 ? column : sizeOf(sample.columns));
        if (column < 0)
            sample.columns.push_back(site);
    }
    std::optional<Table> table =
        tableOf(sample.rows, std::move(rowDepths), sample.columns, best_.loss, allowance);
    if (!table)
        return std::nullopt;
    sample.table = std::move(*table);
    return sample;
}

Pricing Allocator::priced(const Sample& sample, const Selection& known, double steps, Allowance& allowance) {
    const Table& table = sample.table;
    std::vector<float> start;
    for (int row = 0; !prices_.empty() && row < sample.rows.size(); ++row) {
        double price = 0;
        for (const int member : sample.groups[row])
            price += all_.weights[member] * prices_[member];
        start.push_back(roundedDown(price));
    }
    const double step =
        3 + 0.0003 * table.rows.entries() + 0.04 * table.rows.size() + 0.01 * table.columns.size();
    const double slack = std::max(noGap / 2 * all_.stakeAt(best_.loss), 0.9 * all_.grain);
    Pricing pricing = allowance.lend(std::min(steps * step, 0.35 * allowance.left()), [&](Allowance& part) {
        return findPrices(table, known, std::move(start), known.loss - slack, part);
    });
    prices_.resize(all_.size());
    for (int row = 0; row < sample.rows.size(); ++row) {
        const double price = pricing.prices[row] / sample.rows.weights[row];
        for (const int member : sample.groups[row]) {
            prices_[member] = std::clamp(price, all_.floors[member], all_.caps[member]);
            depths_[member] = 1.5 * price;
        }
    }
    return pricing;
}

void Allocator::adopt(const Sample& sample, const Selection& selection, double work, Allowance& allowance) {
    Spots sites;
    for (const int column : selection.columns)
        sites.push_back(sample.columns[column]);
    Assignment other = all_.assign(std::move(sites), allowance);
    if (other.loss == infinity)
        return;
    // The table may have been too hopeful of a row that it left without a site.
    for (int k = 0; k < all_.size(); ++k)
        depths_[k] = std::max(depths_[k], 1.2 * all_.lossOf(k, other.labels[k]));
    const bool isWhole =
        sample.hasAllPlaces && sample.rows.size() == all_.size() && all_.costs->openGround() == nullptr;
    if (!isWhole && work > 0) {
        Allowance part(work, run_);
        other = polisher_->polished(std::move(other), 1.0 * sizeOf(places_.spots) / sizeOf(sample.columns),
                                    random_, part);
        allowance.spend(part.spent());
    }
    if (other.loss < best_.loss)
        best_ = std::move(other);
}

void Allocator::sketch(Allowance& allowance) {
    const double work = allowance.left();
    const std::optional<Sample> sample =
        sampled(std::clamp(work / 20, 1e5, 5e5) + 100.0 * sizeOf(best_.sites), work / 25, allowance);
    if (!sample)
        return;
    Allowance part(std::max(1e4, work / 10), run_);
    Selection selection = descended(sample->table, sample->sites, part);
    if (!sample->hasAllPlaces) {
        const Pricing pricing = priced(*sample, selection, 300, part);
        selection = part.lend(work / 50, [&](Allowance& search) {
            return improveSelection(sample->table, selection, pricing,
                                    {smallGap * all_.stakeAt(best_.loss), 0}, random_, search);
        });
        merits_ = earningsOf(all_, sample->groups, prices_, *finder_, sizeOf(places_.spots), 0, false, part)
                      .value_or(merits_);
    }
    allowance.spend(part.spent());
    adopt(*sample, selection, 0, allowance);
    run_.advance(0.1);
}

bool Allocator::isShallow(const Sample& sample, const Pricing& pricing) {
    for (int row = 0; row < sample.rows.size(); ++row) {
        const float ceiling = sample.table.ceilings[row];
        if (pricing.prices[row] >= 0.99F * ceiling && ceiling < 0.99F * sample.table.unlisted[row])
            return true;
    }
    return false;
}

bool Allocator::refine(Allowance& allowance) {
    const double work = std::max(1e4, allowance.left()), total = allowance.spent() + allowance.left();
    const double gapBefore = best_.loss - certificate_.loss;
    const auto advance = [&] { run_.advance(0.95 * allowance.spent() / total); };
    Allowance round(work, run_);
    const std::optional<Sample> sample =
        sampled(std::min(work, mostEntries) + 100.0 * sizeOf(best_.sites), work / 6, round);
    if (!sample)
        return false;
    const bool isWhole = sample->hasAllPlaces && sample->rows.size() == all_.size();
    Selection selection =
        round.lend(work / 10, [&](Allowance& part) { return descended(sample->table, sample->sites, part); });
    const Pricing pricing = priced(*sample, selection, 1500, round);
    allowance.spend(round.spent());
    advance();

    const double stake = all_.stakeAt(best_.loss);
    // Rows that are too short for their prices keep the bound down, and hide good selections.
    if (isShallow(*sample, pricing) && selection.loss - pricing.bound > idleGap * stake &&
        allowance.spent() < total / 5) {
        adopt(*sample, selection, 0, allowance);
        return true;
    }
    const bool isExact = isWhole && places_.slack < infinity;
    const Gaps gaps{std::max({enough_ - all_.fixedLoss - pricing.bound, (isWhole ? 1 : 10) * idleGap * stake,
                              0.99 * all_.grain}),
                    smallGap * stake};
    selection = allowance.lend(allowance.left() * (isExact ? 0.9 : 0.3), [&](Allowance& part) {
        return improveSelection(sample->table, selection, pricing, gaps, random_, part);
    });
    advance();
    adopt(*sample, selection, work / 6, allowance);
    advance();
    if (best_.loss > enough_)
        audit(*sample, pricing, work / 3, allowance);
    advance();

    const double gap = best_.loss - certificate_.loss;
    const double tableGap = selection.loss - pricing.bound;
    const bool isCheap = work - allowance.left() < allowance.left() / 10;
    const bool hasRoom = isExact ? isShallow(*sample, pricing) || gap > tableGap + idleGap * stake
                                 : gap > 1.5 * tableGap || isCheap;
    return hasRoom && gap > (isCheap ? idleGap : smallGap) * stake && gap < 0.9 * gapBefore &&
           allowance.left() > (work - allowance.left()) / 2;
}

void Allocator::audit(const Sample& sample, const Pricing& pricing, double work, Allowance& allowance) {
    const int count = sizeOf(best_.sites);
    Allowance part(work, run_);
    std::optional<Audit> result;
    if (sample.hasAllPlaces && sample.rows.size() == all_.size() && places_.slack == 0) {
        result = Audit{{count, all_.fixedLoss + pricing.bound, pricing.rent}};
    } else if (!run_.options().proveBound) {
        return;
    } else if (all_.costs->openGround() != nullptr) {
        const double slack =
            std::max(idleGap * all_.stakeAt(best_.loss), (best_.loss - all_.fixedLoss - pricing.bound) / 5);
        result = auditGround(all_, prices_, pricing.rent, count, slack, random_, part);
    } else {
        result = auditPlaces(all_, prices_, places_, *finder_, count, part);
        // By road, neighbours on the map may be far apart, and the bound pays for merging them.
        const double promised = all_.fixedLoss + pricing.bound - wideGap * all_.stakeAt(best_.loss);
        if (result && result->certificate.loss < promised && part.spent() > work / 2) {
            Allowance more(5 * work, run_);
            if (std::optional<Audit> finer = auditPlaces(all_, prices_, places_, *finder_, count, more))
                result = std::move(finer);
            part.spend(more.spent());
        }
    }
    allowance.spend(part.spent());
    if (!result)
        return;
    if (result->certificate.loss > certificate_.loss)
        certificate_ = result->certificate;
    if (!result->earnings.empty())
        merits_ = std::move(result->earnings);
    finds_.insert(finds_.end(), result->finds.begin(), result->finds.end());
}

} // namespace facilitycover
