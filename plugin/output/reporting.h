#pragma once

/// \file
/// Feeds the HTML report.

#include "presentation/report.h"
#include "solving/job.h"

namespace facilitycover::plugin {

/// Adds an entry for each answer, and returns the id of the site that follows them.
int addToReport(Report& report, const Outcome& outcome, const Settings& settings, int firstSiteId);

} // namespace facilitycover::plugin
