#pragma once

#include "presentation/html.h"
#include "presentation/report.h"

namespace facilitycover {

/// Today's figures beside those with the new sites, and the loads of at most so many existing sites. Nothing
/// unless the outcome has today's.
Html changeSection(const CoverFigures& outcome, const std::vector<LoadChange>& loads, std::size_t mostRows);

} // namespace facilitycover
