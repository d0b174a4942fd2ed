#include "presentation/report.h"

#include "presentation/change_section.h"
#include "presentation/count_curve.h"
#include "presentation/goal_figures.h"
#include "presentation/report_map.h"
#include "presentation/report_sections.h"
#include "presentation/resources.h"
#include "presentation/site_table.h"
#include "presentation/trip_curve.h"

#include <qgsexception.h>

#include <QCryptographicHash>
#include <QDir>
#include <QLocale>
#include <QSaveFile>

#include <algorithm>
#include <cmath>
#include <map>

namespace facilitycover {
namespace {

// These keep the page at a few megabytes, however large the run.
constexpr std::size_t mostDetailedRegions = 50;
constexpr std::size_t mostRegionRows = 20000;
constexpr std::size_t mostSiteRows = 2000;
constexpr std::size_t mostSiteRowsAmongMany = 100;
constexpr double fullResolution = 1500;
constexpr double resolutionAmongMany = 500;

QString anchorOf(std::size_t region) {
    return "region-" + QString::number(region + 1);
}

Html pageHead(const QString& title, const QString& script) {
    // Should any text ever escape its escaping, the browser still runs and fetches nothing.
    const QByteArray hash = QCryptographicHash::hash(script.toUtf8(), QCryptographicHash::Sha256).toBase64();
    const QString policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-" + hash + "'";
    return element(
        "head", {},
        element("meta", {{"charset", "utf-8"}}) +
            element("meta", {{"http-equiv", "Content-Security-Policy"}, {"content", policy}}) +
            element("meta", {{"name", "viewport"}, {"content", "width=device-width, initial-scale=1"}}) +
            element("title", {}, title) +
            element("style", {}, Html::trusted(resourceText("report/report.css"))));
}

Html introduction(const ReportRun& run) {
    Html warnings;
    for (const QString& warning : run.warnings)
        warnings += element("li", {}, warning);
    return element("h1", {}, run.title) + element("p", {{"class", "source"}}, run.source) +
           element("p", {{"class", "lead"}}, run.closingLine) +
           (warnings.isEmpty() ? Html() : element("ul", {{"class", "warnings"}}, warnings));
}

CoverFigures withLost(CoverFigures total, double lostWeight) {
    ServiceFigures& service = total.service.value();
    service.weight += lostWeight;
    service.unreached += lostWeight;
    if (service.served)
        total.coveredShare = *service.served / service.weight;
    return total;
}

void save(const QString& path, const QByteArray& content) {
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size() || !file.commit())
        throw QgsProcessingException(
            Report::tr("Could not write the report to %1: %2. Choose another place for it.")
                .arg(QDir::toNativeSeparators(path), file.errorString()));
}

} // namespace

/// A region with its cover, or with a cover for each count.
struct RegionRecord {
    QString name;
    QString file;
    std::vector<CoverFigures> outcomes;
    OverviewRegion overview;
    bool hasTrips = false; ///< one that is read back from a store has none

    /// The one that the maps show: with several counts, the greatest.
    const CoverFigures& last() const { return outcomes.back(); }
    QString fullName() const {
        return file.isEmpty() || file == name ? name : name.isEmpty() ? file : file + ": " + name;
    }
};

struct Report::Data {
    std::vector<RegionRecord> regions;
    /// The regions that are served worst, by their index, which get a map and a table of sites.
    std::map<std::size_t, ReportEntry> detailed;
    TripProfile trips, tripsToday; ///< of all regions
    double lostWeight = 0;

    void addTrips(const ReportEntry& entry);
    std::vector<const CoverFigures*> covered() const;
    void dropLeastDetailed();
    Html regionDetails(std::size_t region, const Headway& headway) const;
    Html totals(const std::optional<CoverFigures>& total) const;
    Html overview() const;
    Html regionTable() const;
    Html manyRegions(const Headway& headway) const;
};

void Report::Data::addTrips(const ReportEntry& entry) {
    trips.add(entry.trips);
    tripsToday.add(entry.today ? entry.tripsToday : entry.trips);
}

std::vector<const CoverFigures*> Report::Data::covered() const {
    std::vector<const CoverFigures*> outcomes;
    for (const RegionRecord& region : regions)
        if (!region.last().failed)
            outcomes.push_back(&region.last());
    return outcomes;
}

void Report::Data::dropLeastDetailed() {
    if (detailed.size() > mostDetailedRegions)
        detailed.erase(std::min_element(detailed.begin(), detailed.end(), [&](const auto& a, const auto& b) {
            return regions[a.first].overview.shortfall.value < regions[b.first].overview.shortfall.value;
        }));
}

Html Report::Data::regionDetails(std::size_t region, const Headway& headway) const {
    const RegionRecord& record = regions[region];
    if (record.last().failed)
        return element("p", {{"class", "failed"}}, record.last().message);
    const ReportEntry& entry = detailed.at(region);
    const bool alone = regions.size() == 1;
    Html details;
    if (record.outcomes.size() > 1)
        details += countCurve(record.outcomes) + countTable(record.outcomes) +
                   sectionHeading(tr("The cover at the greatest count"));
    const CoverFigures& outcome = record.last();
    details += figureRow(headlineFigures(outcome)) + footnote(goalFigures(outcome).meaning);
    if (!entry.message.isEmpty())
        details += element("p", {}, entry.message);
    details += coverMap(entry, alone ? fullResolution : resolutionAmongMany, headway);
    const std::size_t mostRows = alone ? mostSiteRows : mostSiteRowsAmongMany;
    details += tripSection(outcome, entry.trips, entry.tripsToday) +
               changeSection(outcome, entry.loadChanges, mostRows);
    if (alone || outcome.service)
        details += sectionHeading(tr("Sites"));
    return details + siteTable(entry, mostRows);
}

Html Report::Data::totals(const std::optional<CoverFigures>& total) const {
    int failed = 0, sites = 0;
    const CoverFigures* widest = nullptr;
    for (const RegionRecord& region : regions) {
        const CoverFigures& outcome = region.last();
        failed += outcome.failed;
        sites += outcome.newSites;
        // Metres and unknown units do not compare, and metres say more.
        if (!outcome.failed && (!widest || std::pair(outcome.onGround, outcome.radius) >
                                               std::pair(widest->onGround, widest->radius)))
            widest = &outcome;
    }
    Html figures =
        headlineFigure(tr("Regions covered"), QLocale().toString(static_cast<int>(regions.size()) - failed));
    if (failed > 0)
        figures += headlineFigure(tr("Failed"), QLocale().toString(failed));
    if (total && total->hasDemand())
        return figureRow(figures + headlineFigures(withLost(*total, lostWeight))) +
               footnote(goalFigures(*total).meaning + ' ' +
                        tr("These figures are of all regions: weights add up, and means are weighted.")) +
               (lostWeight > 0 ? footnote(lostDemandText(lostWeight) + ' ' +
                                          tr("It is unreached here, and left out below."))
                               : Html());
    if (sites > 0)
        figures += headlineFigure(tr("New sites"), QLocale().toString(sites));
    if (widest && widest->goal == Goal::Radius)
        figures += headlineFigure(tr("Greatest radius"), radiusFigure(*widest).text);
    return figureRow(figures);
}

Html Report::Data::overview() const {
    std::vector<const OverviewRegion*> onGround, inPlane;
    bool oneFile = true;
    for (const RegionRecord& region : regions) {
        oneFile = oneFile && region.file == regions.front().file;
        if (!region.last().failed)
            (region.last().onGround ? onGround : inPlane).push_back(&region.overview);
    }
    if (!onGround.empty())
        return overviewMap(onGround, true);
    // The planes of different files have nothing to do with each other.
    return oneFile && !inPlane.empty() ? overviewMap(inPlane, false) : Html();
}

Html Report::Data::regionTable() const {
    std::vector<std::pair<std::size_t, const CoverFigures*>> rows;
    bool hasFiles = false, hasShares = false, hasMessages = false, hasMeans = false, hasService = false;
    for (std::size_t i = 0; i < regions.size(); ++i) {
        for (const CoverFigures& outcome : regions[i].outcomes) {
            rows.emplace_back(i, &outcome);
            hasFiles = hasFiles || !regions[i].file.isEmpty();
            hasShares = hasShares || outcome.coveredShare;
            hasMeans = hasMeans || outcome.mean();
            hasService = hasService || outcome.service;
            hasMessages = hasMessages || !outcome.message.isEmpty();
        }
    }
    std::stable_partition(rows.begin(), rows.end(), [](const auto& row) { return row.second->failed; });
    Html note;
    if (rows.size() > mostRegionRows) {
        note = footnote(tr("These are the first %L1 of %L2 rows. The summary table has them all.")
                            .arg(mostRegionRows)
                            .arg(rows.size()));
        rows.resize(mostRegionRows);
    }

    HtmlTable table;
    if (hasFiles)
        table.addTextColumn(tr("File"));
    table.addTextColumn(tr("Region"));
    // Failures come first, so the last row tells the goal.
    const CoverFigures sample = rows.empty() ? CoverFigures() : *rows.back().second;
    const bool hasLongestTrips = sample.goal != Goal::Radius;
    hasMeans = hasMeans && sample.goal != Goal::Mean;
    addOutcomeColumns(table, sample);
    if (sample.hasDemand())
        table.addNumberColumn(tr("All demand"));
    if (hasLongestTrips)
        table.addNumberColumn(radiusFigure(sample).label);
    if (hasMeans)
        table.addNumberColumn(tr("Mean"));
    if (hasShares)
        table.addNumberColumn(hasService ? tr("Within the limit") : tr("Area covered"));
    if (hasMessages)
        table.addTextColumn(tr("Message"));
    for (const auto& [index, outcome] : rows) {
        const RegionRecord& region = regions[index];
        if (hasFiles)
            table.addText(region.file);
        table.addText(detailed.count(index) ? element("a", {{"href", '#' + anchorOf(index)}}, region.name)
                                            : Html(region.name));
        if (outcome->failed) {
            table.addBlanks(outcomeColumns + (sample.hasDemand() ? 1 : 0) + (hasLongestTrips ? 1 : 0));
        } else {
            addOutcomeCells(table, *outcome);
            if (sample.hasDemand())
                table.addNumber(outcome->service->weight, readableWeight(outcome->service->weight));
            if (hasLongestTrips)
                table.addNumber(outcome->radius, radiusFigure(*outcome).text);
        }
        if (hasMeans)
            addMeanCell(table, *outcome);
        if (outcome->coveredShare)
            table.addNumber(*outcome->coveredShare, readableShare(*outcome->coveredShare));
        else if (hasShares)
            table.addBlanks(1);
        if (hasMessages)
            table.addText(outcome->message, outcome->failed ? "failed" : "remark");
    }
    const QString hint = tr("Filter the regions");
    return element("input",
                   {{"type", "search"}, {"placeholder", hint}, {"aria-label", hint}, {"hidden", "hidden"}}) +
           table.html() + note;
}

Html Report::Data::manyRegions(const Headway& headway) const {
    const std::vector<const CoverFigures*> outcomes = covered();
    const std::optional<CoverFigures> total = totalOf(outcomes);
    Html page = totals(total) + overview();
    if (total && std::all_of(regions.begin(), regions.end(), [](const RegionRecord& region) {
            return region.last().failed || region.hasTrips;
        }))
        page += tripSection(*total, trips, tripsToday);
    if (total)
        page += changeSection(*total, {}, 0);
    page += sectionHeading(tr("Regions")) + regionTable();
    if (detailed.empty())
        return page;
    page += sectionHeading(tr("Maps and sites"));
    if (detailed.size() < outcomes.size())
        page += footnote(
            tr("For the %1 regions that are served worst. The layers have them all.").arg(detailed.size()));
    for (const auto& [index, entry] : detailed) {
        const double done = static_cast<double>(index) / static_cast<double>(regions.size());
        const Figure& figure = regions[index].overview.shortfall;
        const QString title = tr("%1 (%2: %3)").arg(regions[index].fullName(), figure.label, figure.text);
        page += element("details", {{"id", anchorOf(index)}},
                        element("summary", {}, title) + regionDetails(index, [&](double) { headway(done); }));
    }
    return page;
}

Report::Report() : data_(std::make_unique<Data>()) {}
Report::~Report() = default;

void Report::add(const ReportEntry& entry) {
    std::vector<RegionRecord>& regions = data_->regions;
    const CoverFigures outcome = figuresOf(entry);
    if (regions.empty() || !entry.continues) {
        regions.push_back({entry.region, entry.file, {}, {}});
        regions.back().overview.name = regions.back().fullName();
        // The more regions share the overview, the fewer pixels each gets.
        const double resolution = std::max(100.0, fullResolution / std::sqrt(regions.size()) / 2);
        if (!entry.failed)
            regions.back().overview.outline = sketch(entry.shape, entry.crs, resolution);
    }
    RegionRecord& region = regions.back();
    region.outcomes.push_back(outcome);
    if (entry.failed) {
        data_->lostWeight += entry.lostWeight;
        return;
    }
    region.hasTrips = !entry.trips.isEmpty();
    data_->addTrips(entry);
    region.overview.shortfall = shortfall(outcome);
    region.overview.existingSites = sitePositions(entry, true);
    region.overview.newSites = sitePositions(entry, false);
    data_->detailed.insert_or_assign(regions.size() - 1, entry);
    data_->dropLeastDetailed();
}

void Report::write(const QString& path, const ReportRun& run, const Headway& headway) const {
    const QString script = resourceText("report/report.js");
    const Html results =
        data_->regions.size() == 1 ? data_->regionDetails(0, headway) : data_->manyRegions(headway);
    const Html body = introduction(run) + results + settingsSection(run) +
                      footnote(tr("Made with Facility Cover %1.").arg(FACILITYCOVER_VERSION)) +
                      element("script", {}, Html::trusted(script));
    const Html page =
        element("html", {{"lang", tr("en", "the code of the report's language")}},
                pageHead(tr("%1 (%2)").arg(run.title, run.source), script) + element("body", {}, body));
    save(path, "<!DOCTYPE html>\n" + page.markup().toUtf8() + '\n');
}

} // namespace facilitycover
