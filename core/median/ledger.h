#pragma once

#include "median/swapper.h"

namespace facilitycover {

/// What each swap would change, kept up to date as the rows' standings change (Resende and Werneck, 2007). It
/// turns a column down without a pass over it. Its sums are rough, so a swap that it passes is worked out
/// anew.
class Ledger {
public:
    /// Whether so few slots are open that to look at each is quicker than a pass over a column.
    static bool suits(const Table& table, int count);

    Ledger(const Table& table, const Swapper& swapper, Allowance& allowance);

    /// Whether some swap for a column adds less than `most` to the loss.
    bool passes(int column, double most) const {
        const auto limit = static_cast<float>(most) + gains_[column];
        const float* reliefs = reliefs_.data() + 1LL * column * stride_;
        int passing = 0;
        for (int slot = 0; slot < stride_; ++slot)
            passing += static_cast<int>(worths_[slot] - reliefs[slot] < limit);
        return passing > 0;
    }
    double workOfLook() const { return 0.02 + 0.00015 * stride_; }

    /// Follows a swap.
    void update(int opened, int closed, Allowance& allowance);

private:
    /// Returns how many entries it read.
    int rebook(int row);
    void copyWorths();

    const Table& table_;
    const Swapper& swapper_;
    const int count_;
    const int stride_; ///< room for the slots, and for the slot of no column
    std::vector<Swapper::Standing> booked_;
    std::vector<float> gains_;
    std::vector<float>
        reliefs_; ///< for each column in turn, the part of each slot's worth that it takes over
    std::vector<float> worths_;
};

} // namespace facilitycover
