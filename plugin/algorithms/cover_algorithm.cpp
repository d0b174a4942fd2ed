#include "algorithms/cover_algorithm.h"

#include "algorithms/provider.h"
#include "input/rule_layers.h"
#include "support/failure.h"

#include <qgsexception.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QThread>

namespace facilitycover::plugin {

QIcon CoverAlgorithm::icon() const {
    return pluginIcon();
}

QString CoverAlgorithm::svgIconPath() const {
    return pluginIconPath();
}

QStringList CoverAlgorithm::tags() const {
    const QString shared =
        tr("facility,facilities,location,allocation,siting,depot,station,coverage,cover,"
           "service area,radius,circles,p-center,p-centre,k-center,minimax,road,roads,network,driving,travel "
           "time,openstreetmap,osm,demand,customers");
    return (ownTags() + ',' + shared).split(',');
}

QString CoverAlgorithm::shortHelpString() const {
    const QStringList shared{
        tr("Distances are true metres on the ground whatever the CRS. They are as the crow flies, or with a "
           "layer of roads along those, by the shortest way or in minutes by the fastest."),
        tr("The figures are measured to every point of the region, not to a sample; by road, to every point "
           "of "
           "every road in it. With a layer of demand, only its points are served.")};
    return (ownHelp() + shared).join(QLatin1String("\n\n"));
}

QString CoverAlgorithm::helpUrl() const {
    return Provider::permanent()->manualPage(QStringLiteral("algorithms/") + name());
}

void CoverAlgorithm::initAlgorithm(const QVariantMap& /*configuration*/) {
    // Only a copy has a provider at this point; the registry's own instance is given one afterwards.
    if (provider() != nullptr)
        setProvider(Provider::permanent());
    Parameters parameters;
    defineParameters(parameters);
    layers_ = parameters.layers();
    for (auto& definition : parameters.take())
        addParameter(definition.release());
    defineOutputs();
}

QgsProcessingOutputNumber* CoverAlgorithm::boundOutput() const {
    return new QgsProcessingOutputNumber("LOWER_BOUND", tr("Proven lower bound on the radius"));
}

void CoverAlgorithm::defineOutputs() {
    addOutput(
        new QgsProcessingOutputNumber("RADIUS", tr("Radius: the greatest distance or time to a facility")));
    addOutput(new QgsProcessingOutputNumber("SITE_COUNT", tr("Number of new facilities")));
    addOutput(boundOutput());
    addOutput(new QgsProcessingOutputNumber("FAILED", tr("Number of regions that could not be covered")));
    addOutput(new QgsProcessingOutputString("UNIT", tr("Unit of the distances or times: m, min or layer")));
    addOutput(new QgsProcessingOutputNumber("MEAN", tr("Weighted mean distance or time of the demand")));
    addOutput(new QgsProcessingOutputNumber(
        "UNREACHED_WEIGHT", tr("Weight of the demand, or length of road, that is unreached")));
    if (parameterDefinition("MAX_DISTANCE") == nullptr)
        return;
    addOutput(new QgsProcessingOutputNumber("SERVED_WEIGHT",
                                            tr("Weight of the demand, or length of road, within the limit")));
    addOutput(new QgsProcessingOutputNumber(
        "COVERED_PCT", tr("Percentage of the area, the roads or the demand within the limit")));
}

bool CoverAlgorithm::checkParameterValues(const QVariantMap& parameters, QgsProcessingContext& context,
                                          QString* message) const {
    // Our checks come first, since QGIS would say no more than "Incorrect parameter value".
    try {
        const ParameterValues given(*this, parameters, context);
        ask(given);
        given.settings();
    } catch (...) {
        if (message != nullptr)
            *message = describeFailure();
        return false;
    }
    QVariantMap values = parameters;
    for (const QgsProcessingParameterDefinition* definition : parameterDefinitions()) {
        const QString expression = expressionOf(values.value(definition->name()));
        if (definition->isDynamic() && !expression.isEmpty())
            values[definition->name()] = QVariant::fromValue(QgsProperty::fromExpression(expression));
    }
    return QgsProcessingAlgorithm::checkParameterValues(values, context, message);
}

bool CoverAlgorithm::prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                                      QgsProcessingFeedback* /*feedback*/) {
    try {
        request_ = std::make_unique<Request>();
        const ParameterValues values(*this, parameters, context);
        request_->question = ask(values);
        request_->settings = values.settings();
        request_->sources = takeSources(*this, parameters, context);
        request_->expressionContext = createExpressionContext(parameters, context);
        request_->settings.ellipsoid = request_->expressionContext.variable("project_ellipsoid").toString();
        request_->parameterTexts = parameterTextsOf(*this, parameters, context);
    } catch (...) {
        failure_ = std::current_exception();
    }
    return true;
}

QVariantMap CoverAlgorithm::processAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                                             QgsProcessingFeedback* feedback) {
    QgsProcessingFeedback silent(false);
    RunLog log(feedback != nullptr ? *feedback : silent);
    try {
        if (failure_)
            std::rethrow_exception(failure_);
        const std::unique_ptr<Request> request = std::move(request_);
        readRuleLayers(request->settings, request->sources, log);
        warnOfIdleSettings(*request, log);
        QVariantMap results = cover(*request, parameters, context, log);
        for (const QVariant& result : std::as_const(results)) {
            if (result.userType() == QMetaType::QString && result != results.value("UNIT"))
                writtenFiles_ << locationOfSource({}, QStringLiteral("ogr"), result.toString()).path;
        }
        log.feedback().setProgress(100);
        return results;
    } catch (const Cancelled&) {
        log.info(tr("The run was cancelled."));
        return {};
    } catch (...) {
        throw QgsProcessingException(describeFailure());
    }
}

void CoverAlgorithm::warnOfIdleSettings(const Request& request, RunLog& log) const {
    const Settings& settings = request.settings;
    const bool hasRegion = parameterDefinition("INPUT") == nullptr || request.sources.count("INPUT") > 0;
    if (settings.minArea > 0 && !hasRegion)
        log.warn(tr("MIN_AREA leaves out parts of a region, and has no effect without one (INPUT)."));
    if (settings.setback == 0)
        return;
    if (hasRegion && settings.placement == Placement::Anywhere)
        log.warn(
            tr("Facilities may stand anywhere (PLACEMENT=1), so SETBACK keeps them from EXCLUDED only, and "
               "not from the region's edge."));
    else if (!hasRegion && !settings.excluded)
        log.warn(tr("SETBACK has no effect without a region (INPUT) or excluded ground (EXCLUDED)."));
}

/// A layer of the project would go on showing the earlier rows of a file that was replaced.
QVariantMap CoverAlgorithm::postProcessAlgorithm(QgsProcessingContext& context,
                                                 QgsProcessingFeedback* /*feedback*/) {
    const QgsProject* project = context.project();
    if (project == nullptr || project->thread() != QThread::currentThread())
        return {};
    for (QgsVectorLayer* layer : project->layers<QgsVectorLayer*>()) {
        const QString path = locationOfSource({}, layer->providerType(), layer->source()).path;
        const auto isIts = [&](const QString& file) { return sameFile(file, path); };
        if (!layer->isEditable() && std::any_of(writtenFiles_.begin(), writtenFiles_.end(), isIts)) {
            layer->reload();
            layer->updateExtents();
            layer->triggerRepaint();
        }
    }
    return {};
}

} // namespace facilitycover::plugin
