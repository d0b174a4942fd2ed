#pragma once

#include "input/regions.h"
#include "input/site_rules.h"
#include "presentation/readable.h"
#include "solving/output_frame.h"

#include <facilitycover/crs.h>

#include <memory>
#include <optional>

namespace facilitycover::plugin {

/// What is served.
enum class Subject { Ground, Roads, Demand };

/// What the regions of one layer share. Threads read it at once.
struct LayerSetting {
    QString file;         ///< empty unless a folder is covered
    QString layer;        ///< likewise
    QStringList warnings; ///< likewise: a folder's log is too long to be their only place
    QgsFields copiedFields;
    std::optional<Crs> ground; ///< empty when measuring in the plane
    SiteRules siteRules;
    std::optional<Network> roads;
    std::optional<Transformation> toRoads; ///< empty when they are in the regions' CRS
    OutputFrame output;

    Subject subject() const {
        return siteRules.demand ? Subject::Demand : roads ? Subject::Roads : Subject::Ground;
    }
    Unit lengthUnit() const { return ground ? Unit::Metres : Unit::Layer; }
    /// Of the costs.
    Unit unit() const {
        return roads && roads->options().strategy == Strategy::Fastest ? Unit::Minutes : lengthUnit();
    }
};

/// Decides how the regions are measured, and adds to their warnings. Throws when they can only be measured
/// wrongly. The layers of one run should share a `cache`.
std::shared_ptr<LayerSetting> settingFor(RegionSet& regions, const Settings& settings, RunLog& log,
                                         RuleCache* cache = nullptr);

} // namespace facilitycover::plugin
