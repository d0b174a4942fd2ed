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

} // namespace facilitycover::plugin
