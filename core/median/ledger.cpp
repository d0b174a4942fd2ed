#include "median/ledger.h"

#include "base/prefetch.h"

#define FACILITYCOVER_KERNEL "median/ledger_kernel.h"
#include "base/lanes_dispatch.h"

namespace facilitycover {
namespace {

constexpr double entryWork = 0.0018;
constexpr double mostCells = 4e6;

bool isCovering(const Table& table) {
    for (int row = 0; row < table.rows.size(); ++row) {
        if (std::any_of(table.rows[row].begin(), table.rows[row].end(),
                        [](const Entry& entry) { return entry.loss != 0; }))
            return false;
    }
    return true;
}

} // namespace

bool Ledger::suits(const Table& table, int count) {
    return 1.0 * table.columns.size() * count <= mostCells &&
           count < 6 * table.columns.entries() / table.columns.size();
}

Ledger::Ledger(const Table& table, const Swapper& swapper, Allowance& allowance)
    : table_(table), swapper_(swapper), count_(sizeOf(swapper.selection().columns)),
      stride_(count_ - count_ % laneCount + laneCount), isCovering_(isCovering(table)),
      booked_(table.rows.size()), gains_(table.columns.size()), reliefs_(gains_.size() * stride_),
      worths_(stride_, std::numeric_limits<float>::infinity()) {
    for (int row = 0; row < table.rows.size(); ++row)
        allowance.spend(entryWork * rebook(row));
    copyWorths();
}

Ledger::Look Ledger::lookAt(int column) const {
    return {FACILITYCOVER_ON_LANES(leastDifference)(worths_.data(), &reliefs_[stride_ * column], stride_),
            gains_[column]};
}

void Ledger::expect(int column) const {
    constexpr std::size_t cacheLine = 16;
    for (std::size_t slot = 0; slot < stride_; slot += cacheLine)
        prefetch(&reliefs_[stride_ * column + slot]);
}

int Ledger::rebook(int row) {
    const Swapper::Standing now = swapper_.standingOf(row), old = booked_[row];
    // Without a first choice that is better than the second, the slot does not matter.
    if (now.first == old.first && now.second == old.second &&
        (now.slot == old.slot || now.first == now.second))
        return 0;
    booked_[row] = now;
    const Lines::Line entries = table_.rows[row];
    if (isCovering_) {
        // Every column gets the same amounts, and most changes leave one or two of them at 0.
        const auto add = [&](float* first, std::size_t stride, float amount) {
            for (const Entry* entry = entries.begin(); amount != 0 && entry != entries.end(); ++entry)
                first[stride * entry->index] += amount;
        };
        add(gains_.data(), 1, now.first - old.first);
        add(&reliefs_[old.slot], stride_, old.first - old.second);
        add(&reliefs_[now.slot], stride_, now.second - now.first);
        return entries.size();
    }
    const auto reliefOf = [](const Swapper::Standing& standing, float loss) {
        return standing.second - std::min(standing.second, std::max(standing.first, loss));
    };
    for (const auto& [column, loss] : entries) {
        gains_[column] += std::max(now.first, loss) - std::max(old.first, loss);
        float* reliefs = &reliefs_[stride_ * column];
        reliefs[old.slot] -= reliefOf(old, loss);
        reliefs[now.slot] += reliefOf(now, loss);
    }
    return entries.size();
}

void Ledger::copyWorths() {
    for (int slot = 0; slot < count_; ++slot)
        worths_[slot] = static_cast<float>(swapper_.worthOf(slot));
}

void Ledger::update(int opened, int closed, Allowance& allowance) {
    int read = count_ / 4;
    for (const int column : {opened, closed}) {
        for (const Entry& entry : table_.columns[column])
            read += 1 + rebook(entry.index);
    }
    copyWorths();
    allowance.spend(entryWork * read);
}

} // namespace facilitycover
