#pragma once

/// \file
/// Streams the features of ROADS into the core's flat arrays.

#include "input/roads.h"

namespace facilitycover::plugin {

/// Logs what is left out. Throws QgsProcessingException when the layer is of no use, or too large.
std::shared_ptr<Roads> readRoads(const FeatureStream& stream, const RoadSettings& settings, RunLog& log);

} // namespace facilitycover::plugin
