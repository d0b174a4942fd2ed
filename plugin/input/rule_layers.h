#pragma once

/// \file
/// Reads EXISTING, ALLOWED and EXCLUDED, and brings them into the regions' CRS.

#include "run_log.h"
#include "settings.h"

#include <qgsprocessingutils.h>

namespace facilitycover::plugin {

/// The core's rules, with the attributes that Site::source leads back to.
struct SiteRules {
    Rules rules;
    std::vector<QgsAttributes> existingAttributes;
    std::vector<QgsAttributes> allowedAttributes;
};

/// Throws QgsProcessingException when the layer holds the wrong kind of geometry for its parameter.
RuleLayer readRuleLayer(const QString& parameter, const QgsProcessingFeatureSource& source,
                        const QgsCoordinateReferenceSystem& crs, RunLog& log);

/// The rules for regions that lie within `extent` of `crs`, which may be invalid. Adds what the user should
/// know to `warnings`.
SiteRules rulesFor(const Settings& settings, const QgsCoordinateReferenceSystem& crs,
                   const QgsRectangle& extent, const RunLog& log, QStringList& warnings);

} // namespace facilitycover::plugin
