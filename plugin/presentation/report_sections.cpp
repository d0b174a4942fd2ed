#include "presentation/report_sections.h"

#include "presentation/readable.h"
#include "presentation/sketch.h"

#include <QLocale>

#include <algorithm>
#include <cmath>

namespace facilitycover {
namespace {

QString readablePercent(double percent) {
    return Report::tr("%1%").arg(QLocale().toString(percent, 'f', 1));
}

QString readableBound(const CoverFigures& outcome) {
    return readableCost(outcome.bound, outcome.unit(), Rounding::Down);
}

/// Rounded up, so that only a proved optimum reads as 0.
QString readableGap(const CoverFigures& outcome) {
    return readablePercent(std::ceil(10 * gapPercent(outcome.radius, outcome.bound)) / 10);
}

void addCoordinate(HtmlTable& table, double value, bool onGround) {
    table.addNumber(value, onGround ? QString::number(value, 'f', 6) : QString::number(value, 'g', 9));
}

QString readableLoad(const CoverFigures& outcome, double weight) {
    return outcome.service && outcome.service->hasDemand ? readableWeight(weight)
                                                         : readableCost(weight, outcome.lengthUnit());
}

/// Takes the limit.
QString shareLabel(const CoverFigures& outcome) {
    if (!outcome.service)
        return Report::tr("Area within %1");
    return outcome.service->hasDemand ? Report::tr("Demand within %1") : Report::tr("Roads within %1");
}

Html serviceFigures(const CoverFigures& outcome, const ServiceFigures& service) {
    Html figures;
    if (service.mean)
        figures += headlineFigure(service.inMinutes ? Report::tr("Mean time") : Report::tr("Mean distance"),
                                  readableCost(*service.mean, outcome.unit()));
    figures +=
        headlineFigure(service.hasDemand ? Report::tr("Demand served") : Report::tr("Roads served"),
                       readableLoad(outcome, service.served.value_or(service.weight - service.unreached)));
    if (service.unreached > 0)
        figures +=
            headlineFigure(service.hasDemand ? Report::tr("Demand unreached") : Report::tr("Roads unreached"),
                           readableLoad(outcome, service.unreached));
    return figures;
}

QString meaningOfRadius(const CoverFigures& outcome, const ServiceFigures& service) {
    QString meaning;
    if (!service.byRoad)
        meaning = Report::tr(
            "The radius is the greatest straight distance from a demand point to its nearest site.");
    else if (service.inMinutes)
        meaning =
            service.hasDemand
                ? Report::tr(
                      "The radius is the longest time by road between a demand point and its nearest site.")
                : Report::tr("The radius is the longest time by road between any point of a road and its "
                             "nearest site.");
    else
        meaning =
            service.hasDemand
                ? Report::tr(
                      "The radius is the longest way by road between a demand point and its nearest site.")
                : Report::tr("The radius is the longest way by road between any point of a road and its "
                             "nearest site.");
    if (outcome.unit() == Unit::Layer)
        meaning += ' ' + Report::tr("It is in the layer's own units.");
    if (service.unreached > 0)
        meaning += ' ' + Report::tr("What is unreached is left out of it.");
    return meaning;
}

} // namespace

CoverFigures figuresOf(const ReportEntry& entry) {
    CoverFigures outcome;
    outcome.failed = entry.failed;
    outcome.message = entry.message;
    if (entry.failed)
        return outcome;
    outcome.onGround = entry.crs.has_value();
    for (const Site& site : entry.cover.sites)
        ++(site.existing ? outcome.existingSites : outcome.newSites);
    outcome.radius = entry.cover.radius;
    outcome.bound = entry.cover.bound;
    outcome.maxDistance = entry.maxDistance;
    if (entry.gaps)
        outcome.coveredShare = entry.gaps->coveredShare;
    outcome.service = entry.service;
    if (entry.service && entry.service->served && entry.service->weight > 0)
        outcome.coveredShare = *entry.service->served / entry.service->weight;
    return outcome;
}

Html sectionHeading(const QString& text) {
    return element("h2", {}, text);
}

Html footnote(const QString& text) {
    return element("p", {{"class", "note"}}, text);
}

Html headlineFigure(const QString& label, const QString& value) {
    return element("div", {}, element("dt", {}, label) + element("dd", {}, value));
}

Html figureRow(const Html& figures) {
    return element("dl", {{"class", "figures"}}, figures);
}

QString readableRadius(const CoverFigures& outcome) {
    return readableCost(outcome.radius, outcome.unit(), Rounding::Up);
}

QString readableShare(double share) {
    return readablePercent(std::floor(1000 * share) / 10);
}

Html coverFigures(const CoverFigures& outcome) {
    Html figures = headlineFigure(Report::tr("Radius"), readableRadius(outcome));
    if (outcome.newSites > 0)
        figures += headlineFigure(Report::tr("New sites"), QLocale().toString(outcome.newSites));
    if (outcome.existingSites > 0)
        figures += headlineFigure(Report::tr("Existing sites"), QLocale().toString(outcome.existingSites));
    if (outcome.coveredShare && outcome.maxDistance)
        figures += headlineFigure(shareLabel(outcome).arg(readableCost(*outcome.maxDistance, outcome.unit())),
                                  readableShare(*outcome.coveredShare));
    if (outcome.service)
        figures += serviceFigures(outcome, *outcome.service);

    QString meaning =
        outcome.service ? meaningOfRadius(outcome, *outcome.service)
        : outcome.onGround
            ? Report::tr("The radius is the greatest distance, on the ground, from any point of the "
                         "region to its nearest site.")
            : Report::tr("The radius is the greatest distance, in the layer's own units, from any "
                         "point of the region to its nearest site.");
    if (outcome.bound > 0) {
        figures += headlineFigure(Report::tr("Proven bound"), readableBound(outcome));
        figures += headlineFigure(Report::tr("Gap to the bound"), readableGap(outcome));
        meaning +=
            ' ' + Report::tr("No placement of as many sites can do better than %1, so the radius could "
                             "fall by %2 at most.")
                      .arg(readableBound(outcome), readableGap(outcome));
    }
    return figureRow(figures) + footnote(meaning);
}

Html siteTable(const ReportEntry& entry, std::size_t mostRows) {
    const CoverFigures outcome = figuresOf(entry);
    const bool onGround = outcome.onGround;
    const std::vector<Site>& sites = entry.cover.sites;
    const bool hasAreas = entry.zoneAreas.size() == sites.size();
    const bool hasLoads = entry.service && entry.loads.size() == sites.size();
    HtmlTable table;
    table.addNumberColumn(Report::tr("Site"));
    table.addTextColumn(Report::tr("Kind"));
    table.addNumberColumn(onGround ? Report::tr("Longitude") : Report::tr("X"));
    table.addNumberColumn(onGround ? Report::tr("Latitude") : Report::tr("Y"));
    table.addNumberColumn(Report::tr("Farthest point served"));
    if (hasLoads)
        table.addNumberColumn(entry.service->hasDemand ? Report::tr("Demand served")
                                                       : Report::tr("Roads served"));
    if (hasAreas)
        table.addNumberColumn(entry.service ? Report::tr("Area of the zone") : Report::tr("Area served"));

    const std::size_t rows = std::min(sites.size(), mostRows);
    for (std::size_t i = 0; i < rows; ++i) {
        const int id = entry.firstSiteId + static_cast<int>(i);
        table.addNumber(id, QString::number(id));
        table.addText(sites[i].existing ? Report::tr("Existing") : Report::tr("New"));
        const std::optional<LonLat> given =
            onGround && i < entry.positions.size() ? entry.positions[i] : std::nullopt;
        if (const std::optional<QPointF> position =
                given ? QPointF(given->lon, given->lat) : sketchPosition(sites[i].position, entry.crs)) {
            addCoordinate(table, onGround ? std::remainder(position->x(), 360) : position->x(), onGround);
            addCoordinate(table, position->y(), onGround);
        } else {
            table.addBlanks(2);
        }
        table.addNumber(sites[i].reach, readableCost(sites[i].reach, outcome.unit(), Rounding::Up));
        if (hasLoads)
            table.addNumber(entry.loads[i], readableLoad(outcome, entry.loads[i]));
        if (hasAreas)
            table.addNumber(entry.zoneAreas[i], readableArea(entry.zoneAreas[i], onGround));
    }
    if (rows == sites.size())
        return table.html();
    return table.html() +
           footnote(Report::tr("These are the first %L1 of %L2 sites. The sites layer has them all.")
                        .arg(rows)
                        .arg(sites.size()));
}

void addOutcomeColumns(HtmlTable& table) {
    table.addNumberColumn(Report::tr("New sites"));
    table.addNumberColumn(Report::tr("Radius"));
    table.addNumberColumn(Report::tr("Proven bound"));
    table.addNumberColumn(Report::tr("Gap"));
}

void addOutcomeCells(HtmlTable& table, const CoverFigures& outcome) {
    table.addNumber(outcome.newSites, QLocale().toString(outcome.newSites));
    table.addNumber(outcome.radius, readableRadius(outcome));
    table.addNumber(outcome.bound, readableBound(outcome));
    table.addNumber(gapPercent(outcome.radius, outcome.bound), readableGap(outcome));
}

void addMeanCell(HtmlTable& table, const CoverFigures& outcome) {
    if (const std::optional<double> mean = outcome.mean())
        table.addNumber(*mean, readableCost(*mean, outcome.unit()));
    else
        table.addBlanks(1);
}

Html countTable(const std::vector<CoverFigures>& outcomes) {
    HtmlTable table;
    addOutcomeColumns(table);
    const bool hasMeans = outcomes.back().mean().has_value();
    if (hasMeans)
        table.addNumberColumn(Report::tr("Mean"));
    table.addNumberColumn(Report::tr("Gain over the count before"));
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
        addOutcomeCells(table, outcomes[i]);
        if (hasMeans)
            addMeanCell(table, outcomes[i]);
        if (i == 0) {
            table.addBlanks(1);
            continue;
        }
        const double gain = outcomes[i - 1].radius - outcomes[i].radius;
        table.addNumber(gain, readableCost(gain, outcomes[i].unit()));
    }
    return table.html();
}

Html settingsSection(const ReportRun& run) {
    Html rows;
    for (const auto& [label, value] : run.settings)
        rows += element("tr", {}, element("th", {{"scope", "row"}}, label) + element("td", {}, value));
    Html section = sectionHeading(Report::tr("Settings")) + element("table", {}, rows);
    if (!run.command.isEmpty())
        section += footnote(Report::tr("To repeat the run:")) + element("pre", {}, run.command);
    return section;
}

} // namespace facilitycover
