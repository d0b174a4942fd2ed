#pragma once

#include "base/allowance.h"
#include "proof/claim.h"

namespace facilitycover {

/// Raises a claim step by step, by showing that no choice of discs covers some witnesses. Whenever one does,
/// points of the region that it misses become witnesses too. With enough work this closes the gap, but the
/// work grows exponentially with the count. Lowers the claim's goal if it comes upon a layout that is better.
///
/// Starts from the witnesses given, and returns those that it ends with.
Positions proveByExhaustion(Claim& claim, Positions witnesses, Random& random, Allowance& allowance);

/// The same in a few long strides to within 1% of the ceiling, for when work is short. Starts from the
/// corners of a good layout, whose existing sites come first.
Positions proveByLeaps(Claim& claim, const Positions& layout, Random& random, Allowance& allowance);

} // namespace facilitycover
