#include "algorithms/layer_algorithm.h"

#include "input/damage.h"
#include "input/parameter_values.h"
#include "output/reporting.h"
#include "output/sinks.h"
#include "presentation/readable.h"
#include "solving/job_pool.h"
#include "solving/narration.h"

#include <qgsexception.h>

namespace facilitycover::plugin {
namespace {

void checkSitesInRun(double sites) {
    if (sites > maxSitesInRun)
        throw QgsProcessingException(
            LayerAlgorithm::tr(
                "The run would write at least %L1 sites, and the limit is %L2. Ask for fewer, or "
                "cover the layer in several runs.")
                .arg(sites, 0, 'f', 0)
                .arg(maxSitesInRun));
}

double sitesAskedFor(const RegionSet& set, const Settings& settings) {
    const double series =
        (settings.maxCount - settings.minCount + 1.0) * (settings.minCount + settings.maxCount) / 2;
    double sites = 0;
    for (const RegionInput& region : set.regions)
        sites += region.problem.isEmpty() ? region.count.value_or(series) : 0;
    return sites;
}

/// For a layer's name: the input's, with the distance that the layer shows when there is only one.
QString captionOf(LayerRole role, const QString& input, const std::vector<Outcome>& outcomes) {
    const Outcome& outcome = outcomes.front();
    if (outcomes.size() != 1 || outcome.answers.size() != 1)
        return input;
    if (role == LayerRole::Gaps)
        return LayerAlgorithm::tr("%1, beyond %2")
            .arg(input, readableDistance(outcome.job.region.maxDistance.value_or(0), outcome.onGround()));
    return LayerAlgorithm::tr("%1, %2").arg(
        input, readableDistance(outcome.answers.front().cover.radius, outcome.onGround(), Rounding::Up));
}

} // namespace

void LayerAlgorithm::definePlacing(Parameters& parameters) {
    parameters.addSearch();
    parameters.addGrouping();
    parameters.addMeasuring();
    parameters.addLayer(LayerRole::Sites, Parameters::Written::Always);
    parameters.addLayer(LayerRole::Buffers, Parameters::Written::ByDefault);
    for (const LayerRole role : {LayerRole::Zones, LayerRole::Worst, LayerRole::Summary})
        parameters.addLayer(role, Parameters::Written::OnRequest);
    parameters.addReport();
}

QVariantMap LayerAlgorithm::cover(Settings& settings, const QVariantMap& parameters,
                                  QgsProcessingContext& context, RunLog& log) {
    const std::unique_ptr<QgsProcessingFeatureSource> source(parameterAsSource(parameters, "INPUT", context));
    if (!source)
        throw QgsProcessingException(invalidSourceError(parameters, "INPUT"));
    Sinks sinks(*this, parameters, context);
    const QString reportPath = parameterAsFileOutput(parameters, "REPORT", context);
    std::vector<Location> destinations = sinks.locations();
    destinations.push_back({"REPORT", reportPath, {}});
    const std::vector<Location> inputs = inputLocations(*this, parameters, context);
    checkDestinations(destinations, inputs);
    checkShapefiles(inputs);

    // The core repairs what QGIS's own check would stop at.
    QgsFeatureIterator features = source->getFeatures(QgsFeatureRequest(), compat::skipValidityChecks);
    const FeatureStream stream{source->sourceName(), source->fields(), [&](QgsFeature& feature) {
                                   return nextIntactFeature(features, feature, "INPUT");
                               }};
    RegionSet set =
        readRegions(stream, settings, createExpressionContext(parameters, context, source.get()), log);
    checkSitesInRun(sitesAskedFor(set, settings));
    const QgsCoordinateReferenceSystem crs =
        settings.assumedCrs.isValid()
            ? settings.assumedCrs
            : declaredCrs(parameterDefinition("INPUT"), parameters.value("INPUT"), context);
    const std::shared_ptr<const LayerSetting> setting = settingFor(set, crs, settings, log);
    for (const QString& warning : std::as_const(set.warnings))
        log.warn(warning);

    const std::size_t regionCount = set.regions.size();
    const Wanted wanted{sinks.wants(LayerRole::Buffers), sinks.wants(LayerRole::Zones),
                        sinks.wants(LayerRole::Gaps), !reportPath.isEmpty()};
    Narrator narrator(settings, regionCount == 1, log);
    Report report;
    int nextSiteId = 1;
    std::vector<Outcome> outcomes;
    JobPool pool(settings, wanted, regionCount, log, [&](Outcome outcome) {
        narrator.add(outcome);
        checkSitesInRun(static_cast<double>(narrator.totals().newSites));
        if (wanted.outline)
            nextSiteId = addToReport(report, outcome, settings.question, nextSiteId);
        outcome.outline = {};
        outcomes.push_back(std::move(outcome));
    });
    for (RegionInput& region : set.regions)
        pool.add({setting, std::move(region)}, 1.0 / static_cast<double>(regionCount));
    pool.finish();
    narrator.finish();
    const Totals& totals = narrator.totals();
    narrator.requireCover(totals);

    const auto caption = [&](LayerRole role) { return captionOf(role, stream.name, outcomes); };
    QVariantMap results = sinks.write(outcomes, settings, caption, log);
    results.insert(totals.results());
    if (settings.question == Question::Assess) {
        const std::optional<double> percent = narrator.coveredPercent();
        results.insert("COVERED_PCT", percent ? QVariant(*percent) : QVariant());
    }
    const QString closingLine = narrator.closingLine(totals);
    if (wanted.outline) {
        report.write(reportPath, describeRun(*this, parameters, context, {stream.name, closingLine}, log));
        results.insert("REPORT", reportPath);
    }
    log.info(closingLine);
    return results;
}

} // namespace facilitycover::plugin
