#pragma once

/// \file
/// The Lagrangian bound. Each row offers a *price*, and a column *earns* from it what the price is above
/// their loss. Whatever the prices, no selection loses less than their sum, less the earnings of as many of
/// the columns that earn most.

#include "base/allowance.h"
#include "median/table.h"

namespace facilitycover {

struct Pricing {
    std::vector<float> prices;    ///< for each row, at most its ceiling
    std::vector<double> earnings; ///< for each column
    /// For each column, how often it was among those that earned most: about its share in the solution of the
    /// linear relaxation.
    std::vector<double> shares;
    double rent = 0; ///< what the last of those earns, which is about what one more site would save
    double bound = 0;
    std::vector<int> richest; ///< the columns that earn most
};

/// Raises the bound for as many columns as `known` has, and stops if it comes to `enough`. It starts from the
/// prices given, if there are any.
Pricing findPrices(const Table& table, const Selection& known, std::vector<float> prices, double enough,
                   Allowance& allowance);

/// The `count` indices with the greatest values, the lower in a tie, and the least of them last.
std::vector<int> greatest(const std::vector<double>& values, int count);

} // namespace facilitycover
