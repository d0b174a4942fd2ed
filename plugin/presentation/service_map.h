#pragma once

#include "presentation/map_view.h"
#include "presentation/report.h"

namespace facilitycover {

/// Adds an entry's roads and demand, each in its site's colour. `resolution` is as for sketch(), and also
/// limits how many are drawn.
void addService(MapLayers& map, const MapView& view, const ReportEntry& entry, double resolution);

} // namespace facilitycover
