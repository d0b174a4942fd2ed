#pragma once

#include "base/allowance.h"
#include "proof/claim.h"

namespace facilitycover {

// Discs that cover must overlap, and so serve on average no more than their inscribed hexagons. Only along
// the edge of their union can they do better, so ground near that edge counts for less. docs/bounds.md has
// the proof.

/// The area of the regular hexagon in a disc of radius 1.
constexpr double hexagonArea = 2.598076211353316;
/// Ground within this share of the radius from the edge ...
constexpr double rimDepth = 0.3;
/// ... loses this share of its area.
constexpr double rimDiscount = 0.34;

/// Raises a claim to the radius at which the hexagons have the region's discounted area between them.
void proveByHexagons(Claim& claim, Allowance& allowance);

} // namespace facilitycover
