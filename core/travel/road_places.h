#pragma once

#include "travel/road_siting.h"
#include "travel/study_costs.h"

namespace facilitycover {

/// The places on the allowed stretches for StudyCosts::placesFor().
Places placesOnRoads(const Graph& graph, const RoadSiting& siting, const Spots& customers,
                     std::optional<double> limit);

} // namespace facilitycover
