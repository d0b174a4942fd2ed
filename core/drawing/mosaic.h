#pragma once

#include "region/sheet.h"

#include <functional>

namespace facilitycover {

/// A disc that a projection tears at a seam or cuts at its horizon, so that its circle does not enclose it.
/// It is put together from tiles of the sheet, each judged by where it lies on the ground, which needs no
/// knowledge of the projection. Its outline follows the circle within `tolerance` metres, and passes just
/// outside the edge of the CRS's domain in small steps.
geos::Geometry discMosaic(const Sheet& sheet, LonLat centre, double radius, double tolerance,
                          const std::function<bool()>& cancelled);

} // namespace facilitycover
