#pragma once

/// \file
/// Feeds the HTML report.

#include "presentation/report.h"
#include "solving/job.h"

#include <qgsprocessingalgorithm.h>

namespace facilitycover::plugin {

/// Adds an entry for each answer, and returns the id of the site that follows them.
int addToReport(Report& report, const Outcome& outcome, Question question, int firstSiteId);

struct Headline {
    QString source;
    QString closingLine;
};

/// The headline, the warnings, the settings, and the command that repeats the run.
ReportRun describeRun(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                      QgsProcessingContext& context, const Headline& headline, const RunLog& log);

} // namespace facilitycover::plugin
