#pragma once

#include "search/relax.h"

namespace facilitycover {

/// Hops within windows on a large layout, so that a trial costs the same however many sites there are. A
/// window is the sites around a badly served corner, often together with those around a site that could be
/// spared. Windows that do not touch run in parallel.
///
/// `state` is a whole patch that has been assessed at the level, and is so again afterwards. The work is
/// charged to the surveyor.
void hopInWindows(Surveyor& surveyor, Strained& state, Level level, double work, Random& random);

} // namespace facilitycover
