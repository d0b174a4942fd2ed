#include "search/tune.h"

#include "search/polish.h"

namespace facilitycover {
namespace {

/// A smaller stretch of the frame is not worth tuning for.
constexpr double negligibleStretch = 2e-6;

} // namespace

Layout tuneToEllipsoid(const Problem& problem, const Layout& layout, Run& run) {
    if (problem.frame().isPlane() || problem.region.stretchWithin(layout.radius) < 1 + negligibleStretch)
        return layout;
    Surveyor surveyor(problem, run);
    const int steps = std::clamp(2000 / sizeOf(layout.sites), 0, 16);
    if (steps == 0)
        return layout;
    Layout tuned = polish(surveyor, Patch::whole(problem, layout.sites, 1.01 * layout.radius),
                          {steps, 1e-7, infinity, true});
    tuned.spare = layout.spare;
    return tuned;
}

} // namespace facilitycover
