#pragma once

/// \file
/// Reads the layers other than the regions: EXISTING, ALLOWED, EXCLUDED, DEMAND and ROADS.

#include "input/settings.h"
#include "reading/source.h"
#include "support/run_log.h"

namespace facilitycover::plugin {

/// Adds them to the settings. Throws QgsProcessingException when a layer holds the wrong kind of geometry.
void readRuleLayers(Settings& settings, const Sources& sources, RunLog& log);

} // namespace facilitycover::plugin
