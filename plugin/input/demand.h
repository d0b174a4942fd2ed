#pragma once

/// \file
/// Turns the features of DEMAND into weighted points.

#include "input/settings.h"
#include "reading/number_column.h"
#include "support/run_log.h"

namespace facilitycover::plugin {

/// Leaves a feature for each point that has a weight, and for a feature's polygons a point on their surface.
/// Without `column` each weighs 1. Throws QgsProcessingException for a weight that is negative or cannot be
/// read, and when no point is left.
void weighDemand(RuleLayer& layer, std::optional<NumberColumn> column, RunLog& log);

} // namespace facilitycover::plugin
