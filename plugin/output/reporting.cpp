#include "output/reporting.h"

#include "input/crs_choice.h"
#include "input/parameter_values.h"
#include "solving/narration.h"

#include <qgsvectorlayer.h>

#include <QRegularExpression>

namespace facilitycover::plugin {
namespace {

/// A parameter's value as qgis_process takes it, and as people read it.
struct ParameterText {
    QString argument;
    QString readable;
};

QString shellQuoted(QString word) {
    static const QRegularExpression plain(QStringLiteral("\\A[A-Za-z0-9_./:=+-]+\\z"));
    return plain.match(word).hasMatch() ? word : '\'' + word.replace('\'', QLatin1String("'\\''")) + '\'';
}

ParameterText layerText(const QgsProcessingParameterDefinition* definition, const QVariant& value,
                        QgsProcessingContext& context) {
    const QgsVectorLayer* layer = layerOf(definition, value, context);
    if (layer == nullptr)
        return {};
    // The public source leaves out a database's password.
    QString source = layer->publicSource();
    if (layer->providerType() == QLatin1String("memory"))
        return {layer->name(),
                Narrator::tr("%1 (a temporary layer: save it to repeat the run)").arg(layer->name())};
    if (layer->providerType() != QLatin1String("ogr"))
        source = QgsProcessingUtils::encodeProviderKeyAndUri(layer->providerType(), source);
    const bool selected = value.value<QgsProcessingFeatureSourceDefinition>().selectedFeaturesOnly;
    return {source, selected
                        ? Narrator::tr("%1 (selected features only: save them to repeat the run)").arg(source)
                        : source};
}

ParameterText parameterText(const QgsProcessingParameterDefinition* definition, const QVariant& value,
                            QgsProcessingContext& context) {
    const QString type = definition->type();
    if (type == QgsProcessingParameterFeatureSource::typeName())
        return layerText(definition, value, context);
    if (type == QgsProcessingParameterCrs::typeName()) {
        const auto crs = QgsProcessingParameters::parameterAsCrs(definition, value, context);
        return {crsDefinition(crs), crsName(crs)};
    }
    if (type == QgsProcessingParameterBoolean::typeName()) {
        const bool on = QgsProcessingParameters::parameterAsBoolean(definition, value, context);
        return {on ? "true" : "false", on ? Narrator::tr("Yes") : Narrator::tr("No")};
    }
    if (const auto* choice = dynamic_cast<const QgsProcessingParameterEnum*>(definition)) {
        const int index = QgsProcessingParameters::parameterAsEnum(definition, value, context);
        return {QString::number(index), choice->options().value(index)};
    }
    if (const QString expression = expressionOf(value); definition->isDynamic() && !expression.isEmpty())
        return {QStringLiteral("expression:") + expression, expression};
    const QString text = QgsProcessingParameters::parameterAsString(definition, value, context);
    return {text, text};
}

} // namespace

int addToReport(Report& report, const Outcome& outcome, Question question, int firstSiteId) {
    ReportEntry entry;
    entry.region = outcome.job.region.label;
    entry.file = outcome.job.setting->file;
    entry.failed = outcome.failed();
    entry.message = outcome.failure;
    entry.shape = outcome.outline;
    entry.crs = outcome.job.setting->ground;
    entry.maxDistance = outcome.job.region.maxDistance;
    entry.firstSiteId = firstSiteId;
    if (entry.failed)
        report.add(entry);
    for (const Answer& answer : outcome.answers) {
        entry.message = notesOn(outcome, answer, question).join(' ');
        entry.cover = answer.cover;
        entry.zoneAreas = answer.zoneAreas;
        entry.gaps = answer.gaps;
        report.add(entry);
        entry.continues = true;
        entry.firstSiteId += static_cast<int>(answer.cover.sites.size());
    }
    return entry.firstSiteId;
}

ReportRun describeRun(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                      QgsProcessingContext& context, const Headline& headline, const RunLog& log) {
    ReportRun run;
    run.title = algorithm.displayName();
    run.source = headline.source;
    run.closingLine = headline.closingLine;
    run.warnings = log.warnings();
    QStringList words{"qgis_process", "run", algorithm.id()};
    for (const QgsProcessingParameterDefinition* definition : algorithm.parameterDefinitions()) {
        if (definition->isDestination())
            continue;
        const ParameterText text = parameterText(definition, parameters.value(definition->name()), context);
        if (text.argument.isEmpty())
            continue;
        run.settings.emplace_back(definition->description(), text.readable);
        words << QStringLiteral("--%1=%2").arg(definition->name(), shellQuoted(text.argument));
    }
    // A new file, so that repeating the run does not replace its results.
    run.command = (words << QStringLiteral("--OUTPUT=repeated.gpkg")).join(' ');
    return run;
}

} // namespace facilitycover::plugin
