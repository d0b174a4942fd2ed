#pragma once

#include "presentation/cover_figures.h"
#include "presentation/html.h"

#include <vector>

namespace facilitycover {

/// A chart of the radius and its bound against the number of new sites. Takes two or more rising counts.
Html countCurve(const std::vector<CoverFigures>& outcomes);

} // namespace facilitycover
