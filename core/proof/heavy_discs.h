#pragma once

#include "base/allowance.h"
#include "problem/problem.h"

#include <optional>

namespace facilitycover {

/// Witnesses and their weights, which are never negative.
struct Weighted {
    Positions witnesses;
    std::vector<double> weights;
};

/// Lowers weights until no disc of this radius about an allowed position holds more than 1. It searches all
/// positions by branch and bound, and so is a proof that does not depend on where the weights came from.
///
/// Discs are widened by the share `resolution` of the radius, and weights lose as much again. Returns the
/// centres of the discs that held too much; or nothing, and no promise, when the allowance runs out.
std::optional<Positions> lightenHeavyDiscs(const Problem& problem, Weighted& weighted, double radius,
                                           double resolution, Random& random, Allowance& allowance);

} // namespace facilitycover
