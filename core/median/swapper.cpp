#include "median/swapper.h"

#include "median/ledger.h"

#include <optional>

namespace facilitycover {
namespace {

constexpr double entryWork = 0.0022;
/// A smaller gain, as a share of the loss, may be rounding.
constexpr double leastGain = 1e-11;

Swapper::Standing with(Swapper::Standing standing, float loss, int slot) {
    if (loss < standing.first)
        return {loss, standing.first, slot, standing.slot};
    return loss < standing.second ? Swapper::Standing{standing.first, loss, standing.slot, slot} : standing;
}

} // namespace

Swapper::Swapper(const Table& table, std::vector<int> columns)
    : table_(table), now_{std::move(columns), 0}, none_(sizeOf(now_.columns)),
      slots_(table.columns.size(), none_), openCounts_(table.rows.size()), worths_(none_ + 1),
      reliefs_(none_ + 1) {
    for (const float loss : table.unlisted)
        standings_.push_back({loss, loss, none_, none_});
    for (int slot = 0; slot < none_; ++slot)
        open(now_.columns[slot], slot);
    recount();
}

void Swapper::recount() {
    now_.loss = 0;
    std::fill(worths_.begin(), worths_.end(), 0);
    for (const Standing& standing : standings_) {
        now_.loss += standing.first;
        worths_[standing.slot] += static_cast<double>(standing.second) - standing.first;
    }
    findIdlest();
}

void Swapper::findIdlest() {
    idlest_ = static_cast<int>(std::min_element(worths_.begin(), worths_.end() - 1) - worths_.begin());
    sinceIdlest_ = 0;
}

void Swapper::restand(int row, const Standing& standing) {
    Standing& own = standings_[row];
    worths_[own.slot] -= static_cast<double>(own.second) - own.first;
    worths_[standing.slot] += static_cast<double>(standing.second) - standing.first;
    own = standing;
}

void Swapper::open(int column, int slot) {
    now_.columns[slot] = column;
    slots_[column] = slot;
    double change = 0;
    for (const auto& [row, loss] : table_.columns[column]) {
        ++openCounts_[row];
        if (const Standing& own = standings_[row]; loss < own.second) {
            change += std::min(0.0, static_cast<double>(loss) - own.first);
            restand(row, with(own, loss, slot));
        }
    }
    now_.loss += change;
}

int Swapper::close(int slot) {
    const int column = now_.columns[slot];
    slots_[column] = none_;
    int read = 0;
    double change = 0;
    for (const Entry& entry : table_.columns[column]) {
        const int row = entry.index, left = --openCounts_[row];
        const Standing& own = standings_[row];
        if (own.slot != slot && own.secondSlot != slot)
            continue;
        Standing next{own.slot == slot ? own.second : own.first, table_.unlisted[row],
                      own.slot == slot ? own.secondSlot : own.slot, none_};
        if (left > 1) {
            for (const auto& [other, loss] : table_.rows[row]) {
                if (const int otherSlot = slots_[other]; otherSlot != none_ && otherSlot != next.slot)
                    next = with(next, loss, otherSlot);
            }
            read += table_.rows[row].size();
        }
        change += static_cast<double>(next.first) - own.first;
        restand(row, next);
    }
    now_.loss += change;
    return read;
}

Swapper::Swap Swapper::bestSwapFor(int column, Allowance& allowance) {
    const Lines::Line entries = table_.columns[column];
    if (sizeOf(relieved_) <= entries.size())
        relieved_.resize(entries.size() + 1);
    // It has no branches, which would be as hard to foresee as the zones' borders.
    double gain = 0;
    int count = 0, last = -1;
    for (const auto& [row, loss] : entries) {
        const Standing own = standings_[row];
        const float first = std::min(own.first, loss),
                    second = std::min(own.second, std::max(own.first, loss));
        gain += static_cast<double>(own.first) - first;
        reliefs_[own.slot] += static_cast<double>(own.second) - second;
        relieved_[count] = own.slot;
        count += static_cast<int>(own.slot != std::exchange(last, own.slot));
    }
    reliefs_[none_] = -infinity;
    Swap best{idlest_, worths_[idlest_] - reliefs_[idlest_]};
    for (int k = 0; k < count; ++k) {
        const int other = relieved_[k];
        const double change = worths_[other] - reliefs_[other];
        best.slot = change < best.change ? other : best.slot;
        best.change = std::min(change, best.change);
    }
    for (int k = 0; k < count; ++k)
        reliefs_[relieved_[k]] = 0;
    allowance.spend(0.05 + 0.003 * count + entryWork * entries.size());
    return {best.slot, best.change - gain};
}

void Swapper::swap(int column, int slot, Allowance& allowance) {
    const int entries = table_.columns[column].size() + table_.columns[now_.columns[slot]].size();
    const int read = close(slot);
    open(column, slot);
    allowance.spend(0.3 + entryWork * (4 * entries + read));
    // With many slots, it is enough to know a column that was the idlest a while ago.
    constexpr int slotsPerSwap = 200;
    if (++sinceIdlest_ * slotsPerSwap >= none_)
        findIdlest();
}

void Swapper::descend(Allowance& allowance) {
    const int count = table_.columns.size();
    for (int column = 0, idle = 0; idle < count && !allowance.isSpent(); column = (column + 1) % count) {
        ++idle;
        if (slots_[column] != none_)
            continue;
        if (const Swap best = bestSwapFor(column, allowance);
            best.change < -leastGain * (std::abs(now_.loss) + std::abs(worths_[best.slot]))) {
            swap(column, best.slot, allowance);
            idle = 0;
        }
    }
    recount();
}

void Swapper::anneal(double hot, double cold, Random& random, Allowance& allowance) {
    constexpr int triesPerStep = 64;
    /// A shorter search does not pay for a ledger.
    constexpr double leastSweeps = 100;
    const int count = table_.columns.size();
    const double start = allowance.spent(), work = allowance.left();
    Selection best = now_;
    std::optional<Ledger> ledger;
    if (Ledger::suits(table_, none_) && work > leastSweeps * entryWork * table_.columns.entries())
        ledger.emplace(table_, *this, allowance);
    for (double told = start; count > none_ && !allowance.isSpent();) {
        if (constexpr double notable = 2e4; allowance.spent() > told + notable)
            allowance.run().spendWork(allowance.spent() - std::exchange(told, allowance.spent()));
        const double temperature = hot * std::pow(cold / hot, (allowance.spent() - start) / work);
        std::array<std::pair<int, double>, triesPerStep> tries;
        for (auto& [column, luck] : tries) {
            column = random.below(count); // tried in order, they would drag the sites along
            luck = random.uniform();
            if (ledger)
                ledger->expect(column);
        }
        for (const auto& [column, luck] : tries) {
            if (slots_[column] != none_)
                continue;
            const Ledger::Look look =
                ledger ? ledger->lookAt(column) : Ledger::Look{-std::numeric_limits<float>::infinity()};
            // Most tries fail even by this bound on the logarithm.
            if (!look.addsLessThan(temperature * luck / (1 - luck)))
                continue;
            const double most = -temperature * std::log(1 - luck);
            if (!look.addsLessThan(most))
                continue;
            const Swap next = bestSwapFor(column, allowance);
            if (next.change >= most)
                continue;
            // It is copied only on the way up from a record, and not at each step down to one.
            if (next.change > 0 && now_.loss < best.loss) {
                best = now_;
                allowance.spend(entryWork / 10 * none_);
            }
            const int closed = now_.columns[next.slot];
            swap(column, next.slot, allowance);
            if (ledger)
                ledger->update(column, closed, allowance);
        }
        allowance.spend(triesPerStep * (ledger ? ledger->workOfLook() : 0.01));
    }
    if (best.loss < now_.loss) {
        for (int slot = 0; slot < none_; ++slot)
            close(slot);
        for (int slot = 0; slot < none_; ++slot)
            open(best.columns[slot], slot);
    }
    recount();
    Allowance rest(work, allowance.run());
    descend(rest);
    allowance.spend(rest.spent());
}

} // namespace facilitycover
