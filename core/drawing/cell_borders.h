#pragma once

#include "drawing/road_cells.h"

namespace facilitycover {

/// For each site, the closed rings that have its cells on their left. One site's rings are apart, and two
/// neighbours share their vertices exactly.
std::vector<std::vector<Line>> traceCellBorders(const RoadCells& cells, int siteCount, const Run& run);

} // namespace facilitycover
