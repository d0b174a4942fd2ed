#pragma once

/// \file
/// The bound of median/pricing.h for all customers and every allowed position, from the prices of a table
/// that had only some of each. A price here is for a unit of weight. See docs/bounds.md.

#include "allocation/clientele.h"

namespace facilitycover {

/// No `count` sites lose less than `loss`. Each one more saves at most `rent` of that, and each one fewer
/// adds at least as much.
struct Certificate {
    int count = 0;
    double loss = 0;
    double rent = 0;
};

double meanPriceOf(const Clientele& clientele, Family::Members group, const std::vector<double>& prices);

/// How a group of customers pays a place.
enum class Paying {
    FromFirst,   ///< as if all stood with the first, which is a fair guess
    FromNearest, ///< as if all stood with the nearest, which no site that the place stands in for can beat
};

/// What each place earns. Empty if the time runs out.
std::optional<std::vector<double>> earningsOf(const Clientele& clientele, const Family& groups,
                                              const std::vector<double>& prices, const Places& places,
                                              const Finder& finder, Paying paying, Allowance& allowance);

struct Audit {
    Certificate certificate;
    std::vector<double> earnings = {}; ///< of each place
    Spots finds = {};                  ///< allowed sites that earn more than the rent
};

/// For places that stand in for all allowed sites. It merges customers as far as the allowance demands.
std::optional<Audit> auditPlaces(const Clientele& clientele, const std::vector<double>& prices,
                                 const Places& places, const Finder& finder, int count, Allowance& allowance);

/// On open ground. `rent` is what a site earned in the table, and `slack` the loss that is not worth proving.
std::optional<Audit> auditGround(const Clientele& clientele, const std::vector<double>& prices, double rent,
                                 int count, double slack, Random& random, Allowance& allowance);

} // namespace facilitycover
