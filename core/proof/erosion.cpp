#include "proof/erosion.h"

#include "proof/quad.h"
#include "proof/sounder.h"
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
    Sounder::Sounding clearance;
    bool inside = false; ///< known to be so all over
};

} // namespace

double erodedArea(const Shape& region, double depth, double tolerance, Allowance& allowance) {
    const Frame& frame = region.frame();
    double area = 0;
    std::vector<Patch> open;
    Sounder sounder(region, depth);
    const auto sort = [&](const Quad& quad, const Patch& parent) {
        const Vec3 middle = quad.middle(frame);
        const double spread = quad.spread() + sideDoubt(frame, middle);
        const double before = sounder.work();
        Patch patch{quad, sounder.sound(parent.clearance, middle, spread), parent.inside};
        allowance.spend(0.15 + 0.02 * (sounder.work() - before));
        bool possible = patch.clearance.most + spread > depth;
        if (possible && !patch.inside && patch.clearance.least > spread) {
            allowance.spend(0.2);
            possible = patch.inside = region.contains(middle);
        }
        if (possible && patch.clearance.least <= depth + spread) {
            open.push_back(patch);
            return;
        }
        area += possible ? quad.area(frame) : 0;
        sounder.release(patch.clearance);
    };

    // Halves of a power of two tile the cube's faces exactly, so no two squares overlap.
    const double finestHalf = std::ldexp(frame.isPlane() ? 1 : 1 / frame.curvature(), -40);
    for (const Quad& quad : quadsAround(frame, norm(region.vertex(0)) + region.span(), finestHalf))
        sort(quad, {});
    // About half of what is open is deep.
    while (!open.empty() && sizeOf(open) < maxPatches && open.front().quad.half > finestHalf &&
           2 * square(open.front().quad.half) * sizeOf(open) > tolerance && !allowance.isSpent()) {
        for (const Patch& patch : std::exchange(open, {})) {
            for (int k = 0; k < 4 && !allowance.isSpent(); ++k)
                sort(patch.quad.quarter(k), patch);
        }
    }
    return area * (1 - sumError);
}

} // namespace facilitycover
