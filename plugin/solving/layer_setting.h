#pragma once

#include "input/regions.h"
#include "input/site_rules.h"
#include "solving/output_frame.h"

#include <facilitycover/crs.h>

#include <memory>
#include <optional>

namespace facilitycover::plugin {

/// What the regions of one layer share. Threads read it at once.
struct LayerSetting {
    QString file;         ///< empty unless a folder is covered
    QString layer;        ///< likewise
    QStringList warnings; ///< likewise: a folder's log is too long to be their only place
    QgsFields copiedFields;
    std::optional<Crs> ground; ///< empty when measuring in the plane
    SiteRules siteRules;
    OutputFrame output;
};

/// Decides how the regions are measured, given the CRS that their coordinates are taken to be in, and adds
/// to their warnings. Throws when they can only be measured wrongly. The layers of one run should share a
/// `cache`.
std::shared_ptr<LayerSetting> settingFor(RegionSet& regions, const QgsCoordinateReferenceSystem& crs,
                                         const Settings& settings, RunLog& log, RuleCache* cache = nullptr);

} // namespace facilitycover::plugin
