#include "algorithms/run_description.h"

#include "algorithms/parameter_values.h"
#include "algorithms/parameters.h"
#include "support/crs_choice.h"

#include <qgsexpression.h>

#include <QRegularExpression>

namespace facilitycover::plugin {
namespace {

struct RunText {
    Q_DECLARE_TR_FUNCTIONS(RunDescription)
};

QString shellQuoted(QString word) {
    static const QRegularExpression plain(QStringLiteral("\\A[A-Za-z0-9_./:=+-]+\\z"));
    return plain.match(word).hasMatch() ? word : '\'' + word.replace('\'', QLatin1String("'\\''")) + '\'';
}

ParameterText parameterText(const QgsProcessingParameterDefinition* definition, const QVariant& value,
                            QgsProcessingContext& context) {
    const QString type = definition->type();
    if (isSource(*definition))
        return {definition};
    if (type == QgsProcessingParameterCrs::typeName()) {
        const auto crs = QgsProcessingParameters::parameterAsCrs(definition, value, context);
        return {definition, crsDefinition(crs), crsName(crs)};
    }
    if (type == QgsProcessingParameterBoolean::typeName()) {
        const bool on = QgsProcessingParameters::parameterAsBoolean(definition, value, context);
        return {definition, on ? "true" : "false", on ? RunText::tr("Yes") : RunText::tr("No")};
    }
    if (const auto* choice = dynamic_cast<const QgsProcessingParameterEnum*>(definition)) {
        const int index = QgsProcessingParameters::parameterAsEnum(definition, value, context);
        return {definition, QString::number(index), choice->options().value(index)};
    }
    if (const QString expression = expressionOf(value); definition->isDynamic() && !expression.isEmpty())
        return {definition, QStringLiteral("expression:") + expression, expression};
    const QString text = QgsProcessingParameters::parameterAsString(definition, value, context);
    return {definition, text, text};
}

} // namespace

std::vector<ParameterText> parameterTextsOf(const QgsProcessingAlgorithm& algorithm,
                                            const QVariantMap& parameters, QgsProcessingContext& context) {
    std::vector<ParameterText> texts;
    for (const QgsProcessingParameterDefinition* definition : algorithm.parameterDefinitions()) {
        if (!definition->isDestination())
            texts.push_back(parameterText(definition, parameters.value(definition->name()), context));
    }
    return texts;
}

ReportRun describeRun(const QgsProcessingAlgorithm& algorithm, const std::vector<ParameterText>& texts,
                      const Sources& sources, const Settings& settings, const Headline& headline,
                      const RunLog& log) {
    ReportRun run;
    run.title = algorithm.displayName();
    run.source = headline.source;
    run.closingLine = headline.closingLine;
    run.warnings = log.warnings();
    QStringList words{"qgis_process", "run", algorithm.id()};
    QStringList caveats;
    const auto readsProject = [](const std::optional<RegionalNumber>& number) {
        const QgsExpression expression(number ? number->expression : QString());
        return number && (expression.needsGeometry() || !expression.referencedVariables().isEmpty());
    };
    if (!settings.transformContext.coordinateOperations().isEmpty() || readsProject(settings.count) ||
        readsProject(settings.maxDistance))
        caveats << QStringLiteral("# %1\n").arg(RunText::tr(
            "The project's transformations, ellipsoid or variables count too: name it with --project_path"));
    for (ParameterText text : texts) {
        const QgsProcessingParameterDefinition* definition = text.definition;
        if (const auto source = sources.find(definition->name()); source != sources.end()) {
            const auto [name, caveat] = source->second->citation();
            text.argument = name;
            text.readable = caveat.isEmpty() ? name : RunText::tr("%1 (%2)").arg(name, caveat);
            if (!caveat.isEmpty())
                caveats << QStringLiteral("# %1: %2\n").arg(definition->name(), caveat.simplified());
        }
        const QString layer = definition->metadata().value(goesWithLayer).toString();
        if (text.argument.isEmpty() || (!layer.isEmpty() && sources.count(layer) == 0))
            continue;
        run.settings.emplace_back(definition->description(), text.readable);
        words << QStringLiteral("--%1=%2").arg(definition->name(), shellQuoted(text.argument));
    }
    // A new file, so that repeating the run does not replace its results.
    run.command = caveats.join(QString()) + (words << QStringLiteral("--OUTPUT=repeated.gpkg")).join(' ');
    return run;
}

} // namespace facilitycover::plugin
