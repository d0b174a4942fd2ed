#include "algorithms/layer_algorithm.h"

#include "output/sinks.h"
#include "presentation/readable.h"
#include "reading/damage.h"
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

QVariantMap LayerAlgorithm::cover(Request& request, const QVariantMap& parameters,
                                  QgsProcessingContext& context, RunLog& log) {
    const Settings& settings = request.settings;
    const QString reportPath = parameterAsFileOutput(parameters, "REPORT", context);
    const std::vector<Location> inputs = originsOf(request.sources);
    Sinks sinks(*this, parameters, context, reportPath, inputs, log);
    checkShapefiles(inputs);

    LayerSource& source = request.sources.at("INPUT");
    const QgsCoordinateReferenceSystem crs =
        settings.assumedCrs.isValid() ? settings.assumedCrs : source.crs();
    request.expressionContext << new QgsExpressionContextScope(source.scope());
    RegionSet set = readRegions(source.features(), crs, settings, request.expressionContext, log);
    checkSitesInRun(sitesAskedFor(set, settings));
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

    const QString closingLine = narrator.closingLine(totals);
    Delivery delivery(context, log);
    sinks.write(outcomes, settings, delivery);
    if (wanted.outline)
        report.write(delivery.draftOf(reportPath), describeRun(*this, request.parameterTexts, request.sources,
                                                               settings, {source.name(), closingLine}, log));
    delivery.commit();

    QVariantMap results =
        sinks.present(settings, [&](LayerRole role) { return captionOf(role, source.name(), outcomes); });
    results.insert(totals.results());
    if (settings.question == Question::Assess) {
        const std::optional<double> percent = narrator.coveredPercent();
        results.insert("COVERED_PCT", percent ? QVariant(*percent) : QVariant());
    }
    if (wanted.outline)
        results.insert("REPORT", reportPath);
    log.info(closingLine);
    return results;
}

} // namespace facilitycover::plugin
