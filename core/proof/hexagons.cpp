#include "proof/hexagons.h"

#include "proof/erosion.h"
#include "proof/simple_bounds.h"

namespace facilitycover {
namespace {

/// The share of the area that is not worth measuring more closely.
constexpr double areaTolerance = 3e-3;

/// The chord of a disc that has this radius in the gnomonic chart about its centre.
double chordOf(const Frame& frame, double charted) {
    const double secant = std::hypot(1.0, charted * frame.curvature());
    return charted * std::sqrt(2 / (secant * (1 + secant)));
}

} // namespace

void proveByHexagons(Claim& claim, Allowance& allowance) {
    const Problem& problem = claim.problem;
    const double hexagons = hexagonArea * (claim.count + problem.firstNew());
    const double area = leastArea(problem);
    // The rim is made deep enough for any radius that can result.
    const double highest = std::sqrt(area / hexagons);
    if (chordOf(problem.frame(), highest) <= claim.proved)
        return;
    const double deep = erodedArea(problem.shape(), rimDepth * highest, areaTolerance * area, allowance);
    const double discounted = (1 - rimDiscount) * area + rimDiscount * std::min(deep, area);
    claim.proved = std::max(claim.proved, chordOf(problem.frame(), std::sqrt(discounted / hexagons)));
}

} // namespace facilitycover
