#pragma once

/// \file
/// Brings EXISTING, ALLOWED, EXCLUDED and the demand into the regions' CRS.

#include "input/crossings.h"
#include "input/regions.h"
#include "input/rule_cache.h"
#include "input/settings.h"
#include "support/crs_choice.h"
#include "support/run_log.h"

namespace facilitycover::plugin {

/// The core's rules and demand.
struct SiteRules {
    /// Leads from Site::source or Trip::demand to the index of a feature in its RuleLayer, or of a cell in
    /// its raster.
    using Features = std::shared_ptr<const std::vector<std::size_t>>;

    Rules rules;
    std::shared_ptr<const std::vector<DemandPoint>> demand; ///< null without demand
    Features existingFeatures;
    Features allowedFeatures;
    Features demandFeatures;
    std::optional<RuleMover> excludedMover;
    bool demandIsRaster = false;

    /// Throws QgsProcessingException when a new site stands on excluded ground that the core was not given.
    void check(const Cover& cover, const Settings& settings) const;
};

/// Adds what the user should know to the regions' warnings.
SiteRules rulesFor(const Settings& settings, RegionSet& regions, Crossings& crossings, RuleCache& cache,
                   RunLog& log);

} // namespace facilitycover::plugin
