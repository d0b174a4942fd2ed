#pragma once

/// \file
/// GDAL shows a KML's folders as layers, and its pictures as polygons.

#include "reading/feature_stream.h"

#include <vector>

namespace facilitycover::plugin {

/// All of their features, with all of their fields. Ids run on from one folder to the next.
FeatureStream joinFolders(const std::vector<FeatureStream>& folders);

/// Leaves out the frames of image overlays, with a warning.
FeatureStream withoutOverlays(FeatureStream folder);

} // namespace facilitycover::plugin
