#pragma once

#include "presentation/map_view.h"
#include "presentation/report.h"

namespace facilitycover {

struct RuleLayers {
    MapLayers ground;
    MapLayers candidates; ///< which roads and demand would hide
};

/// What the entry allows and excludes, at a size that has a limit whatever the layers'.
RuleLayers drawRules(const MapView& view, const ReportEntry& entry, double resolution);

} // namespace facilitycover
