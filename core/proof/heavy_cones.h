#pragma once

#include "base/allowance.h"
#include "problem/problem.h"

#include <optional>

namespace facilitycover {

/// A site earns from a cone its weight, times how much nearer it is than the cone's reach.
struct Cone {
    Vec3 at;
    double weight = 0;
    double reach = 0; ///< along the surface, in the frame's units
};

/// Shortens reaches until no allowed position earns more than `rent`, and the share `resolution` of it. As
/// lightenHeavyDiscs(), it searches all positions, and returns those that earned too much; or nothing, and no
/// promise, when the allowance runs out.
std::optional<Positions> lightenHeavyCones(const Problem& problem, std::vector<Cone>& cones, double rent,
                                           double resolution, Allowance& allowance);

} // namespace facilitycover
