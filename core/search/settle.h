#pragma once

#include "problem/problem.h"
#include "problem/run.h"

namespace facilitycover {

/// The radius says nothing about sites with room to spare. This moves those with empty zones to the
/// worst-served points that they can help, and the others to the centres of their zones. The radius does not
/// rise.
Layout settleSpareSites(const Problem& problem, const Layout& layout, Run& run);

/// Tunes a layout from the frame's distances to the ellipsoid's, where the two differ enough to matter.
Layout tuneToEllipsoid(const Problem& problem, const Layout& layout, Run& run);

} // namespace facilitycover
