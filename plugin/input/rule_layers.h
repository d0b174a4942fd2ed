#pragma once

/// \file
/// Reads EXISTING, ALLOWED and EXCLUDED.

#include "input/settings.h"
#include "reading/layer_source.h"
#include "support/run_log.h"

namespace facilitycover::plugin {

/// Adds them to the settings. Throws QgsProcessingException when a layer holds the wrong kind of geometry.
void readRuleLayers(Settings& settings, LayerSources& sources, RunLog& log);

} // namespace facilitycover::plugin
