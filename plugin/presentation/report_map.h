#pragma once

#include "presentation/goal_figures.h"
#include "presentation/html.h"
#include "presentation/report.h"
#include "presentation/sketch.h"

namespace facilitycover {

/// The region with its sites, its discs or roads, its demand, gaps and worst-served point. `resolution` is as
/// for sketch().
Html coverMap(const ReportEntry& entry, double resolution, const Headway& headway);

/// What the overview shows of one region.
struct OverviewRegion {
    QString name;
    Figure shortfall;
    Sketch outline;
    QPolygonF existingSites;
    QPolygonF newSites;
};

/// Many regions on one map, shaded by their shortfall.
Html overviewMap(const std::vector<const OverviewRegion*>& regions, bool onGround);

/// Of the existing sites that serve anything, or of the new ones. An idle site may be far away.
QPolygonF sitePositions(const ReportEntry& entry, bool existing);

} // namespace facilitycover
