#pragma once

/// \file
/// Brings EXISTING, ALLOWED, EXCLUDED and DEMAND into the regions' CRS.

#include "input/crossings.h"
#include "input/rule_cache.h"
#include "input/settings.h"
#include "support/crs_choice.h"
#include "support/run_log.h"

namespace facilitycover::plugin {

/// The core's rules and demand.
struct SiteRules {
    /// Leads from Site::source or Trip::demand to the index of a feature in its RuleLayer.
    using Features = std::shared_ptr<const std::vector<std::size_t>>;

    Rules rules;
    std::shared_ptr<const std::vector<DemandPoint>> demand; ///< null without DEMAND
    Features existingFeatures;
    Features allowedFeatures;
    Features demandFeatures;
    std::optional<RuleMover> excludedMover;

    /// Throws QgsProcessingException when a new site stands on excluded ground that the core was not given.
    void check(const Cover& cover, const Settings& settings) const;
};

/// The rules for regions that lie within `extent` of `crs`, which may be invalid. Adds what the user should
/// know to `warnings`.
SiteRules rulesFor(const Settings& settings, const QgsCoordinateReferenceSystem& crs,
                   const QgsRectangle& extent, Crossings& crossings, RuleCache& cache, const RunLog& log,
                   QStringList& warnings);

} // namespace facilitycover::plugin
