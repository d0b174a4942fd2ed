#pragma once

#include "solving/job.h"

namespace facilitycover::plugin {

/// Carries finished features on to WGS 84, for the formats that hold nothing else. Throws as OutputFrame
/// does.
void moveToDegrees(QgsFeatureList& features, const QgsCoordinateReferenceSystem& crs,
                   const Settings& settings, const RunLog& log);

} // namespace facilitycover::plugin
