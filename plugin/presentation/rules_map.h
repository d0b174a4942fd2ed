#pragma once

#include "presentation/map_view.h"
#include "presentation/report.h"

namespace facilitycover {

/// Draws the entry's allowed and excluded ground, at a size that has a limit whatever the layers'.
void addRules(MapLayers& map, const MapView& view, const ReportEntry& entry, double resolution);

} // namespace facilitycover
