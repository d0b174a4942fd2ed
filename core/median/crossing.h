#pragma once

#include "median/table.h"

namespace facilitycover {

/// Two selections differ in separate parts of the map, and each may be the better in some. Returns the
/// columns of `own` with the parts that `other` does better, which lose no more than `own` does.
std::vector<int> crossed(const Table& table, const std::vector<int>& own, const std::vector<int>& other);

} // namespace facilitycover
