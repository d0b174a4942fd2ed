#pragma once

#include "problem/problem.h"
#include "setcover/family.h"

#include <optional>

namespace facilitycover {

struct Discs {
    Positions centres;
    Family sets; ///< the witnesses in each disc
};

/// Finitely many discs, a hair wider than `radius`, that can stand in for all: whatever witnesses an allowed
/// site has within the radius, one of these holds too. Empty when the allowance runs out.
///
/// The radius must be less than a quarter of the way round a sphere, and the witnesses must be at least
/// leastWitnessGap apart.
std::optional<Discs> maximalDiscs(const Problem& problem, const Positions& witnesses, double radius,
                                  Allowance& allowance);

/// Brings discs up to date with the witnesses that have been appended since. It is much quicker than
/// maximalDiscs, but may miss a few, so it serves to find covers and not to rule them out.
std::optional<Discs> updatedDiscs(const Problem& problem, const Discs& known, const Positions& witnesses,
                                  double radius, Allowance& allowance);

/// As a share of the radius. The crossings of two circles that are nearer lose too many digits.
constexpr double leastWitnessGap = 1e-5;

} // namespace facilitycover
