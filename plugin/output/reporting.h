#pragma once

/// \file
/// Feeds the HTML report.

#include "presentation/report.h"
#include "reading/layer_source.h"
#include "solving/job.h"

#include <qgsprocessingalgorithm.h>

namespace facilitycover::plugin {

/// Adds an entry for each answer, and returns the id of the site that follows them.
int addToReport(Report& report, const Outcome& outcome, Question question, int firstSiteId);

/// A parameter's value as qgis_process takes it, and as people read it.
struct ParameterText {
    const QgsProcessingParameterDefinition* definition = nullptr;
    QString argument = {};
    QString readable = {};
};

/// A value may name a layer, so call it on the project's thread. Input layers are left blank until they are
/// read.
std::vector<ParameterText> parameterTextsOf(const QgsProcessingAlgorithm& algorithm,
                                            const QVariantMap& parameters, QgsProcessingContext& context);

struct Headline {
    QString source;
    QString closingLine;
};

/// The headline, the warnings, the settings, and the command that repeats the run.
ReportRun describeRun(const QgsProcessingAlgorithm& algorithm, const std::vector<ParameterText>& texts,
                      const LayerSources& sources, const Settings& settings, const Headline& headline,
                      const RunLog& log);

} // namespace facilitycover::plugin
