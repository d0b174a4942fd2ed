#pragma once

#include "solving/job.h"

namespace facilitycover::plugin {

/// Carries finished features on to WGS 84, for the formats that hold nothing else. Throws as OutputFrame
/// does. With `hasLonLat` they are points whose fields `lon` and `lat` are our own.
void moveToDegrees(QgsFeatureList& features, const QgsCoordinateReferenceSystem& crs, bool hasLonLat,
                   const Settings& settings, const RunLog& log);

} // namespace facilitycover::plugin
