#pragma once

#include "input/settings.h"
#include "support/run_log.h"

#include <facilitycover/rule_mover.h>
#include <facilitycover/study.h>

#include <list>

namespace facilitycover::plugin {

/// EXISTING, ALLOWED, EXCLUDED and DEMAND in the core's terms. They depend on nothing but the layers and the
/// movers.
struct ConvertedRules {
    /// Empty for a layer that stays as it is.
    struct Movers {
        std::optional<RuleMover> existing;
        std::optional<RuleMover> allowed;
        std::optional<RuleMover> excluded;
        std::optional<RuleMover> demand;
    };
    /// What became of one layer.
    struct Layer {
        /// For each piece, the index of its feature.
        std::shared_ptr<std::vector<std::size_t>> features = std::make_shared<std::vector<std::size_t>>();
        BentPolygons bent;
        int distantParts = 0;
    };

    Movers movers;
    Layer existing;
    Layer allowed;
    Layer excluded;
    Layer demand;
    std::vector<Point> sites;
    std::shared_ptr<const std::vector<DemandPoint>> demandPoints; ///< null without DEMAND
    std::optional<PreparedGround> ground;
    std::size_t bytes = 0; ///< roughly
};

/// Converts a run's rule layers, and keeps the latest results for files that would get the very same. Use it
/// from one thread, and with one Settings.
class RuleCache {
public:
    /// `crs` is the regions', for messages. The result lasts until the next call.
    const ConvertedRules& converted(const Settings& settings, const ConvertedRules::Movers& movers,
                                    const QgsCoordinateReferenceSystem& crs, const RunLog& log);

private:
    std::list<ConvertedRules> recent_; ///< the latest first
};

} // namespace facilitycover::plugin
