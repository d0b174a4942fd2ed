#pragma once

#include "reading/feature_stream.h"

namespace facilitycover::plugin {

/// People draw an area as a path in Google Earth, and as a polyline in CAD. In a layer without polygons,
/// this turns closed lines into polygons, unless most of the lines' length is open: those are roads, and
/// the closed ones roundabouts.
FeatureStream withOutlines(FeatureStream stream);

} // namespace facilitycover::plugin
