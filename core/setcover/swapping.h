#pragma once

#include "base/random.h"
#include "setcover/family.h"

namespace facilitycover {

/// A local search for a cover by a fixed number of sets. Each step swaps in a set that holds some uncovered
/// element, for the set that is missed least. Elements that stay uncovered grow more urgent, which drives
/// the search out of local minima.
///
/// `chosen` holds distinct sets and `urgency` a positive number for each element. Both are where the search
/// starts, and are left where it ends: at a cover, for which it returns true, or with the allowance spent.
bool coverBySwapping(const Family& sets, const Family& holders, std::vector<int>& chosen,
                     std::vector<int>& urgency, Random& random, Allowance& allowance);

} // namespace facilitycover
