#pragma once

#include "geometry/point_tree.h"
#include "problem/random.h"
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

/// A start for swapping: `count` distinct points of a tree that holds at least as many, the first of them
/// each as near to one of the sites as can be.
std::vector<int> distinctNearest(const PointTree& tree, const Positions& sites, int count);

} // namespace facilitycover
