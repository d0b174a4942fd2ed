#pragma once

/// \file
/// Whether a layer holds the kind of geometry that it is read for.

#include "reading/feature_stream.h"
#include "support/run_log.h"

#include <ogr_core.h>

#include <optional>

namespace facilitycover::plugin {

/// By its declared type; empty when only the features can tell.
std::optional<bool> declaresContent(OGRwkbGeometryType type, Content content);
/// Reads up to the first feature that fits.
bool holdsContent(const FeatureStream& stream, Content content, const RunLog& log);

} // namespace facilitycover::plugin
