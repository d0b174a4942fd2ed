#pragma once

#include "base/random.h"
#include "median/pricing.h"

namespace facilitycover {

/// How far a loss may be above the bound.
struct Gaps {
    double idle = 0;  ///< and be left as it is
    double small = 0; ///< and not be worth the whole allowance
};

/// Looks for the best selection among the columns that the prices favour. It also stops when searches that
/// share nothing keep ending at the same loss. See docs/method.md.
Selection improveSelection(const Table& table, Selection best, const Pricing& pricing, const Gaps& gaps,
                           Random& random, Allowance& allowance);

/// The selection at which swaps end.
Selection descended(const Table& table, std::vector<int> columns, Allowance& allowance);

} // namespace facilitycover
