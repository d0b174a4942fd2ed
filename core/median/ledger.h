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

    /// The best swap for a column.
    struct Look {
        float cost = 0;
        float gain = 0;

        bool addsLessThan(double most) const { return cost < static_cast<float>(most) + gain; }
    };
    Look lookAt(int column) const;
    /// Lets a later look find its numbers in the cache.
    void expect(int column) const;
    double workOfLook() const { return 0.02 + 0.00015 * (count_ - count_ % 4 + 4); }

    /// Follows a swap.
    void update(int opened, int closed, Allowance& allowance);

private:
    /// Returns how many entries it read.
    int rebook(int row);
    void copyWorths();

    const Table& table_;
    const Swapper& swapper_;
    const int count_;
    const std::size_t stride_; ///< room for the slots, and for the slot of no column
    const bool isCovering_;
    std::vector<Swapper::Standing> booked_;
    std::vector<float> gains_;
    /// For each column in turn, the part of each slot's worth that it takes over.
    std::vector<float> reliefs_;
    std::vector<float> worths_;
};

} // namespace facilitycover
