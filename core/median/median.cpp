#include "median/median.h"

#include "median/crossing.h"
#include "median/swapper.h"

#include <array>
#include <numeric>

namespace facilitycover {
namespace {

constexpr int searchesAtOnce = 2;
/// How often the first searches try each column, and how much longer each next pair is.
constexpr double firstSweeps = 50;
constexpr double growth = 4;
constexpr int enoughAgreed = 4;
/// Losses that differ by less than this share are the same.
constexpr double sameLoss = 1e-9;

/// In rising order, the best selection and the columns that the relaxation uses or nearly uses. A column that
/// earns too little cannot be in a better selection, and is left out.
std::vector<int> coreOf(const Selection& best, const Pricing& pricing, int size) {
    std::vector<double> merits = pricing.earnings;
    for (int column = 0; column < sizeOf(merits); ++column)
        merits[column] += pricing.rent * pricing.shares[column];
    for (const int column : best.columns)
        merits[column] = infinity;
    std::vector<int> core = greatest(merits, std::min(size, sizeOf(merits)));
    const double least = pricing.rent - std::max(0.0, best.loss - pricing.bound);
    core.erase(std::remove_if(core.begin(), core.end(), [&](int column) { return merits[column] < least; }),
               core.end());
    std::sort(core.begin(), core.end());
    return core;
}

/// Draws columns by their shares, at even steps along them, so that each part of the map gets as many as the
/// relaxation gives it.
std::vector<int> rounded(const std::vector<int>& core, const Pricing& pricing, int count, Random& random) {
    std::vector<double> merits;
    double sum = random.uniform();
    for (const int column : core) {
        const double before = std::exchange(sum, sum + pricing.shares[column]);
        merits.push_back(pricing.shares[column] + (std::floor(sum) > std::floor(before) ? 1 : 0));
    }
    return greatest(merits, count);
}

} // namespace

Selection descended(const Table& table, std::vector<int> columns, Allowance& allowance) {
    Swapper swapper(table, std::move(columns));
    swapper.descend(allowance);
    return swapper.selection();
}

Selection improveSelection(const Table& table, Selection best, const Pricing& pricing, const Gaps& gaps,
                           Random& random, Allowance& allowance) {
    const int count = sizeOf(best.columns);
    const double whole = allowance.left(), end = allowance.spent() + whole;
    const auto workLeft = [&] {
        const double gap = best.loss - pricing.bound;
        return gap <= gaps.idle ? 0
                                : end - allowance.spent() -
                                      (gap < gaps.small ? whole * std::min(1 - gap / gaps.small, 0.9) : 0);
    };
    const auto consider = [&](Selection other) {
        if (other.loss < best.loss)
            std::swap(best, other);
        Selection child = descended(table, crossed(table, best.columns, other.columns), allowance);
        if (child.loss < best.loss)
            best = std::move(child);
    };
    if (workLeft() > 0)
        consider(descended(table, pricing.richest, allowance));
    const double saved = std::accumulate(table.unlisted.begin(), table.unlisted.end(), -best.loss);
    const double unit = std::max(pricing.rent, 0.02 * std::min(best.loss, saved) / count);
    double sweeps = firstSweeps;
    for (int agreed = 0; workLeft() > 0 && agreed < enoughAgreed && !allowance.isSpent(); sweeps *= growth) {
        // The wider the gap, the less the prices say, and the farther the search must roam.
        const double heat =
            std::clamp(0.65 * std::sqrt((best.loss - pricing.bound) / count / unit), 0.02, 0.16);
        const std::vector<int> core = coreOf(best, pricing, 100 + static_cast<int>(350 * heat * count));
        const Table narrow = table.narrowedTo(core);
        const double sweep = 0.003 * narrow.columns.entries() + 0.1 * sizeOf(core);
        const double work = workLeft() < (1 + growth / 2) * sweeps * sweep ? workLeft() : sweeps * sweep;
        std::array<Selection, searchesAtOnce> found;
        std::array<double, searchesAtOnce> spent{};
        const Random seeds(random.next());
        allowance.run().forEach(searchesAtOnce, [&](int task) {
            Random own = seeds.fork(task);
            Allowance part(work, allowance.run());
            Swapper swapper(narrow, rounded(core, pricing, count, own));
            swapper.anneal(heat * unit, heat * unit / 10, own, part);
            found[task] = swapper.selection();
            for (int& column : found[task].columns)
                column = core[column];
            spent[task] = part.spent();
        });
        allowance.spend(*std::max_element(spent.begin(), spent.end()) + 10 * sweep);
        for (Selection& selection : found) {
            const double before = best.loss, loss = selection.loss;
            consider(std::move(selection));
            agreed =
                best.loss < before * (1 - sameLoss) ? 0 : agreed + (loss <= before * (1 + sameLoss) ? 1 : 0);
        }
    }
    return best;
}

} // namespace facilitycover
