#pragma once

#include "base/run.h"
#include "problem/problem.h"

namespace facilitycover {

/// Tunes a layout from the frame's distances to the ellipsoid's, where the two differ enough to matter.
Layout tuneToEllipsoid(const Problem& problem, const Layout& layout, Run& run);

} // namespace facilitycover
