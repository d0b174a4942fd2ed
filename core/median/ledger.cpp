#include "median/ledger.h"

namespace facilitycover {
namespace {

constexpr double entryWork = 0.0018;
constexpr double mostCells = 4e6;

} // namespace

bool Ledger::suits(const Table& table, int count) {
    return 1.0 * table.columns.size() * count <= mostCells &&
           count < 6 * table.columns.entries() / table.columns.size();
}

Ledger::Ledger(const Table& table, const Swapper& swapper, Allowance& allowance)
    : table_(table), swapper_(swapper), count_(sizeOf(swapper.selection().columns)),
      stride_(count_ / 4 * 4 + 4), booked_(table.rows.size()), gains_(table.columns.size()),
      reliefs_(gains_.size() * stride_), worths_(stride_, std::numeric_limits<float>::infinity()) {
    for (int row = 0; row < table.rows.size(); ++row)
        allowance.spend(entryWork * rebook(row));
    copyWorths();
}

int Ledger::rebook(int row) {
    const Swapper::Standing now = swapper_.standingOf(row), old = booked_[row];
    // Without a first choice that is better than the second, the slot does not matter.
    if (now.first == old.first && now.second == old.second &&
        (now.slot == old.slot || now.first == now.second))
        return 0;
    booked_[row] = now;
    const auto reliefOf = [](const Swapper::Standing& standing, float loss) {
        return standing.second - std::min(standing.second, std::max(standing.first, loss));
    };
    for (const auto& [column, loss] : table_.rows[row]) {
        gains_[column] += std::max(now.first, loss) - std::max(old.first, loss);
        float* reliefs = reliefs_.data() + 1LL * column * stride_;
        reliefs[old.slot] -= reliefOf(old, loss);
        reliefs[now.slot] += reliefOf(now, loss);
    }
    return table_.rows[row].size();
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
