#pragma once

#include <facilitycover/cover.h>

namespace facilitycover {

// Work is counted, never timed, so that results repeat; a unit is about a microsecond of one core.

/// The work that an effort grants to a search for `count` new sites.
double searchWork(int count, Effort effort);
/// The same for a choice among candidates.
double choiceWork(int count, Effort effort);

} // namespace facilitycover
