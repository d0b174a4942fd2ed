#pragma once

#include "base/allowance.h"
#include "proof/claim.h"

namespace facilitycover {

/// Whether this much work is enough for the weights to settle.
bool canAffordWeighing(const Claim& claim, double work);

/// Raises a claim by putting weights on witnesses, such that no disc holds more than 1 and all together weigh
/// more than the count. The weights solve the dual of set cover's linear relaxation, whose rows and columns
/// are generated as it goes. Starts from the witnesses given, and returns those that carry weight.
Positions proveByWeighing(Claim& claim, const Positions& witnesses, Random& random, Allowance& allowance);

} // namespace facilitycover
