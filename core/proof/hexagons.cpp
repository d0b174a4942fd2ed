#include "proof/hexagons.h"

#include "proof/erosion.h"
#include "proof/quad.h"
#include "proof/simple_bounds.h"
#include "proof/spill.h"

namespace facilitycover {
namespace {

/// The share of the area that is not worth measuring more closely.
constexpr double areaTolerance = 2e-3;
/// The chord of the unit sphere beyond which the chart's distortion would take most of a spill.
constexpr double widestSpill = 0.3;

} // namespace

void proveByHexagons(Claim& claim, Allowance& allowance) {
    const Problem& problem = claim.problem;
    const Frame& frame = problem.frame();
    const double hexagons = hexagonArea * (claim.count + problem.firstNew());
    const double area = leastArea(problem);
    // The rim must be deep enough for the radius that results, which is seldom above this.
    const double ideal = std::sqrt(area / hexagons);
    const double highest = std::clamp((ideal + claim.ceiling) / 2, ideal, 1.15 * ideal);
    if (chordOfCharted(frame, highest) <= claim.proved)
        return;
    const auto raise = [&](double discounted) {
        const double charted = std::min(highest, std::sqrt(discounted / hexagons));
        claim.proved = std::max(claim.proved, chordOfCharted(frame, charted));
    };

    const Rim rim{rimDepth * highest, rimDiscount};
    const double deep = allowance.lend(allowance.left() / 3, [&](Allowance& part) {
        return erodedArea(problem.shape(), rim.depth, areaTolerance * area, part);
    });
    const double discounted = (1 - rimDiscount) * area + rimDiscount * std::min(deep, area);
    raise(discounted);
    if (!claim.isSettled() && claim.proved * frame.curvature() < widestSpill)
        raise(discounted + leastSpill(problem.shape(), claim.proved, rim, allowance));
}

} // namespace facilitycover
