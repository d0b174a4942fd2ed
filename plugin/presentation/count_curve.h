#pragma once

#include "presentation/html.h"
#include "presentation/outcome.h"

#include <vector>

namespace facilitycover {

/// A chart of the radius and its bound against the number of new sites. Takes two or more rising counts.
Html countCurve(const std::vector<Outcome>& outcomes);

} // namespace facilitycover
