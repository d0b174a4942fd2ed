#pragma once

#include <facilitycover/cover.h>

#include <array>

namespace facilitycover {

// Work is counted, never timed, so that results repeat; a unit is about a microsecond of one core.

constexpr std::array<double, 7> budgetCounts{1, 5, 20, 100, 1e3, 1e4, 1e5};
/// The work for each of budgetCounts.
using Budget = std::array<double, budgetCounts.size()>;
/// Interpolates on logarithmic scales.
double workAt(const Budget& budget, int count);

/// The work that an effort grants to a search for `count` new sites.
double searchWork(int count, Effort effort);
/// The same for a choice among candidates.
double choiceWork(int count, Effort effort);

} // namespace facilitycover
