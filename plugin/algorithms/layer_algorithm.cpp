#include "algorithms/layer_algorithm.h"

#include "output/reporting.h"
#include "output/sinks.h"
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

double sitesAskedFor(const RegionSet& set, const Question& question) {
    double sites = 0;
    for (const RegionInput& region : set.regions)
        sites += region.problem.isEmpty() ? question.sitesAskedFor(region) : 0;
    return sites;
}

/// For a layer's name: the input's, with the figure that the layer shows when there is only one.
QString captionOf(const LayerKind& kind, const Question& question, const QString& input,
                  const std::vector<Outcome>& outcomes) {
    const Outcome& outcome = outcomes.front();
    if (outcomes.size() != 1 || outcome.answers.size() != 1)
        return input;
    return LayerAlgorithm::tr("%1, %2").arg(input,
                                            kind.caption ? kind.caption(outcome) : question.caption(outcome));
}

/// The input that names the run and its layers.
Source& leadingSource(const Sources& sources) {
    for (const char* parameter : {"INPUT", "DEMAND", "DEMAND_RASTER", "ROADS"}) {
        if (const auto source = sources.find(parameter); source != sources.end())
            return *source->second;
    }
    throw QgsProcessingException(ParameterValues::nothingToServe());
}

RegionSet regionsOf(Source& source, Request& request, RunLog& log) {
    Settings& settings = request.settings;
    if (request.sources.count("INPUT") == 0)
        return wholeRegion(source.name(), settings, request.expressionContext);
    const FeatureStream stream = source.features(Content::Areas, settings.reading, log);
    request.expressionContext << new QgsExpressionContextScope(source.scope());
    return readRegions(stream, settings.assumedCrs.isValid() ? settings.assumedCrs : stream.crs, settings,
                       request.expressionContext, log);
}

} // namespace

void LayerAlgorithm::definePlacing(Parameters& parameters, Parameters::Written buffers,
                                   const std::vector<LayerKind>& ownLayers) {
    parameters.addFinePoints(Parameters::Sites::Placed);
    parameters.addReport();
    parameters.addLayer(sitesLayer(), Parameters::Written::Always);
    parameters.addLayer(buffersLayer(), buffers);
    parameters.addTravelLayers(Parameters::Written::ByDefault);
    for (const LayerKind& kind : ownLayers)
        parameters.addLayer(kind, Parameters::Written::OnRequest);
    for (const LayerKind& kind : {zonesLayer(), worstLayer(), summaryLayer()})
        parameters.addLayer(kind, Parameters::Written::OnRequest);
}

QVariantMap LayerAlgorithm::cover(Request& request, const QVariantMap& parameters,
                                  QgsProcessingContext& context, RunLog& log) {
    const Settings& settings = request.settings;
    const QString reportPath = parameterAsFileOutput(parameters, "REPORT", context);
    Question& question = *request.question;
    Sinks sinks(*this, layers(), question, settings, parameters, context, reportPath,
                originsOf(request.sources), log);

    Source& source = leadingSource(request.sources);
    RegionSet set = regionsOf(source, request, log);
    checkSitesInRun(sitesAskedFor(set, question));
    const std::shared_ptr<const LayerSetting> setting = settingFor(set, settings, log);
    for (const QString& warning : std::as_const(set.warnings))
        log.warn(warning);
    sinks.checkFormats(*setting);
    sinks.checkSizes(*setting);

    const std::size_t regionCount = set.regions.size();
    const Wanted wanted{sinks.wanted(), !reportPath.isEmpty()};
    Narrator narrator(question, regionCount == 1, log);
    Report report;
    std::vector<Outcome> outcomes;
    JobPool pool(question, settings, wanted, regionCount, log, [&](Outcome outcome) {
        narrator.add(outcome);
        checkSitesInRun(static_cast<double>(narrator.totals().newSites));
        if (wanted.outline)
            addToReport(report, outcome, settings);
        outcome.dropReportShapes();
        outcomes.push_back(std::move(outcome));
    });
    for (RegionInput& region : set.regions)
        pool.add({setting, std::move(region)}, 1.0 / static_cast<double>(regionCount));
    pool.finish();
    const Totals& totals = narrator.totals();
    narrator.finish(totals, settings);
    narrator.requireCover(totals);

    const QString closingLine = narrator.closingLine(totals);
    Delivery delivery(context, log);
    sinks.write(outcomes, delivery);
    if (wanted.outline)
        report.write(delivery.draftOf(reportPath),
                     describeRun(*this, request.parameterTexts, request.sources, settings,
                                 {source.name(), closingLine}, log),
                     [&](double share) { log.showWriting(share); });
    delivery.commit();

    QVariantMap results = sinks.present(
        [&](const LayerKind& kind) { return captionOf(kind, question, source.name(), outcomes); });
    results.insert(question.results(totals));
    if (wanted.outline)
        results.insert("REPORT", reportPath);
    log.info(closingLine);
    return results;
}

} // namespace facilitycover::plugin
