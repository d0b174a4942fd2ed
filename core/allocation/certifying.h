#pragma once

/// \file
/// The bound of median/pricing.h for all customers and every allowed position, from the prices of a table
/// that had only some of each. A price here is for a unit of weight. See docs/bounds.md.

#include "allocation/clientele.h"

namespace facilitycover {

/// No `count` sites lose less than `loss`, and each one more saves at most `rent`.
struct Certificate {
    int count = 0;
    double loss = 0;
    double rent = 0;

    /// It holds for fewer sites too.
    double lossWith(int sites) const { return loss - rent * (sites - count); }
};

/// What each of `count` places earns when each group of customers pays from where its first stands, or when
/// `hopeful` from the nearest of them. Empty if the time runs out.
std::optional<std::vector<double>> earningsOf(const Clientele& clientele, const Family& groups,
                                              const std::vector<double>& prices, const Finder& places,
                                              int count, double slack, bool hopeful, Allowance& allowance);

struct Audit {
    Certificate certificate;
    std::vector<double> earnings = {}; ///< of each place
    Spots finds = {};                  ///< allowed sites that earn more than the rent
};

/// For places that stand in for all allowed sites. It merges customers as far as the allowance demands.
std::optional<Audit> auditPlaces(const Clientele& clientele, std::vector<double> prices, const Places& places,
                                 const Finder& finder, int count, Allowance& allowance);

/// On open ground. `rent` is what a site earned in the table, and `slack` the loss that is not worth proving.
std::optional<Audit> auditGround(const Clientele& clientele, const std::vector<double>& prices, double rent,
                                 int count, double slack, Random& random, Allowance& allowance);

} // namespace facilitycover
