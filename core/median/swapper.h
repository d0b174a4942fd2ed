#pragma once

#include "base/allowance.h"
#include "base/random.h"
#include "median/table.h"

namespace facilitycover {

/// Improves a selection by opening one column for another. Each row knows its two best open columns, so one
/// pass over a column finds the best to close for it (Whitaker's fast interchange).
class Swapper {
public:
    /// The columns are distinct, and there is at least one. Each has a *slot*, which its successor takes.
    Swapper(const Table& table, std::vector<int> columns);

    const Selection& selection() const { return now_; }
    /// What a row loses now, and would without its best column.
    struct Standing {
        float first = 0;
        float second = 0;
        int slot = 0; ///< the number of slots, where no column is open
        int secondSlot = 0;
    };
    const Standing& standingOf(int row) const { return standings_[row]; }
    /// What closing a slot's column would add to the loss.
    double worthOf(int slot) const { return worths_[slot]; }

    /// Swaps until no swap helps.
    void descend(Allowance& allowance);
    /// Also takes swaps that add about the temperature, while that falls from `hot` to `cold` over the
    /// allowance. It ends at the best selection that it passed, or better.
    void anneal(double hot, double cold, Random& random, Allowance& allowance);

private:
    struct Swap {
        int slot = 0;
        double change = 0;
    };

    Swap bestSwapFor(int column, Allowance& allowance);
    void swap(int column, int slot, Allowance& allowance);
    void open(int column, int slot);
    /// Returns how many entries it read.
    int close(int slot);
    void restand(int row, const Standing& standing);
    void findIdlest();
    /// Sums drift as they are kept up to date.
    void recount();

    const Table& table_;
    Selection now_;
    int none_;               ///< the slot of no column
    std::vector<int> slots_; ///< for each column
    std::vector<Standing> standings_;
    std::vector<int> openCounts_; ///< for each row
    std::vector<double> worths_;
    int idlest_ = 0;
    int sinceIdlest_ = 0;

    // Room to work in.
    std::vector<double> reliefs_; ///< for each slot, the part of its worth that a new column takes over
    std::vector<int> relieved_;
};

} // namespace facilitycover
