#pragma once

#include "support/location.h"

#include <vector>

class QgsProject;
class QgsVectorLayer;

namespace facilitycover::plugin {

/// The layer's own location, then all that it reads through a VRT, a virtual layer, a join, an archive or a
/// folder. Call it on the thread that owns the layer. `project` may be null.
std::vector<Location> originsOf(const QString& parameter, const QgsVectorLayer& layer,
                                const QgsProject* project);

/// Likewise for a file that GDAL reads, which may name a layer.
std::vector<Location> originsOf(const QString& parameter, const QString& path, const QString& layer);

} // namespace facilitycover::plugin
