#include "proof/erosion.h"

#include "proof/quad.h"
#include "proof/witnesses.h"

#include <utility>

namespace facilitycover {
namespace {

/// Bounds the memory.
constexpr int maxPatches = 400'000;
/// Far more than the rounding in the sum of the squares' areas, as a share of it.
constexpr double sumError = 1e-9;

/// A square that may be partly deep.
struct Patch {
    Quad quad;
    bool inside = false; ///< known to be so all over
};

} // namespace

double erodedArea(const Shape& region, double depth, double tolerance, Allowance& allowance) {
    const Frame& frame = region.frame();
    double area = 0;
    std::vector<Patch> open;
    const auto sort = [&](const Quad& quad, bool inside) {
        const Vec3 middle = quad.middle(frame);
        const double spread = quad.spread() + sideDoubt(frame, middle);
        const double clearance = region.nearest(middle, depth + spread).distance;
        allowance.spend(0.4);
        if (clearance + spread <= depth)
            return;
        if (!inside && clearance > spread) {
            allowance.spend(0.2);
            if (!region.contains(middle))
                return;
            inside = true;
        }
        if (clearance >= depth + spread)
            area += quad.area(frame);
        else
            open.push_back({quad, inside});
    };

    // Halves of a power of two tile the cube's faces exactly, so no two squares overlap.
    const double finestHalf = std::ldexp(frame.isPlane() ? 1 : 1 / frame.curvature(), -40);
    for (const Quad& quad : quadsAround(frame, norm(region.vertex(0)) + region.span(), finestHalf))
        sort(quad, false);
    // About half of what is open is deep.
    while (!open.empty() && sizeOf(open) < maxPatches && open.front().quad.half > finestHalf &&
           2 * square(open.front().quad.half) * sizeOf(open) > tolerance && !allowance.isSpent()) {
        for (const Patch& patch : std::exchange(open, {})) {
            for (int k = 0; k < 4 && !allowance.isSpent(); ++k)
                sort(patch.quad.quarter(k), patch.inside);
        }
    }
    return area * (1 - sumError);
}

} // namespace facilitycover
