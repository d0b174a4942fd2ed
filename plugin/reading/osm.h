#pragma once

/// \file
/// GDAL reads an OpenStreetMap file in one pass for all of its layers, and indexes the nodes on the way.

#include "reading/ogr_stream.h"
#include "support/run_log.h"

namespace facilitycover::plugin {

/// The layer that holds the roads.
constexpr const char* osmRoadLayer = "lines";

/// The rows of one layer, from the start. The index of a large file goes into `temporaryFolder`.
FetchRow osmRows(const QString& path, const QString& layer, const QString& temporaryFolder,
                 const RunLog& log);

} // namespace facilitycover::plugin
