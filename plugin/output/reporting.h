#pragma once

/// \file
/// Feeds the HTML report.

#include "presentation/report.h"
#include "solving/job.h"

namespace facilitycover::plugin {

/// The field that names a layer's sites: the one that QGIS would label them with, or else the first whose
/// words tell them apart; -1 for none.
int nameColumnOf(const std::optional<RuleLayer>& layer);

/// Adds an entry for each answer.
void addToReport(Report& report, const Outcome& outcome, const Settings& settings);

} // namespace facilitycover::plugin
