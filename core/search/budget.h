#pragma once

#include <facilitycover/cover.h>

namespace facilitycover {

/// The work that an effort grants to a search for `count` new sites. Work is counted, never timed, so that
/// results repeat; a unit is about a microsecond of one core.
double searchWork(int count, Effort effort);

} // namespace facilitycover
