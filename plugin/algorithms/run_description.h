#pragma once

/// \file
/// Tells the report how a run was made.

#include "input/settings.h"
#include "presentation/report.h"
#include "reading/source.h"

namespace facilitycover::plugin {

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
                      const Sources& sources, const Settings& settings, const Headline& headline,
                      const RunLog& log);

} // namespace facilitycover::plugin
