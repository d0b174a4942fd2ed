#pragma once

#include "base/allowance.h"
#include "proof/claim.h"

namespace facilitycover {

/// The region's area, less rounding and any ground that may be drawn twice.
double leastArea(const Problem& problem);

/// Discs must have the region's area between them.
double areaBound(const Claim& claim);

/// A witness is no nearer to a site than to the existing sites and the allowed ground.
double reachBound(const Problem& problem, const Vec3& witness);

/// Of count + 1 witnesses beyond the reach of the existing sites, two share a new site. Looks for such
/// witnesses that are far apart, raises the claim by them, and returns them.
Positions proveBySpreading(Claim& claim, Random& random, Allowance& allowance);

/// The same with the places that the existing sites serve worst, which samples would miss among many sites.
/// It costs about as much as measuring a cover.
Positions proveByRemoteCorners(Claim& claim, Allowance& allowance);

} // namespace facilitycover
