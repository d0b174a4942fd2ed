#include "presentation/site_table.h"

#include "presentation/goal_figures.h"
#include "presentation/report_sections.h"
#include "presentation/sketch.h"

#include <algorithm>
#include <cmath>

namespace facilitycover {
namespace {

void addPosition(HtmlTable& table, const ReportEntry& entry, std::size_t site) {
    const bool onGround = entry.crs.has_value();
    const std::optional<LonLat> given =
        onGround && site < entry.positions.size() ? entry.positions[site] : std::nullopt;
    const std::optional<QPointF> position =
        given ? QPointF(given->lon, given->lat) : sketchPosition(entry.cover.sites[site].position, entry.crs);
    if (!position) {
        table.addBlanks(2);
        return;
    }
    for (const double value : {onGround ? std::remainder(position->x(), 360) : position->x(), position->y()})
        table.addNumber(value, onGround ? QString::number(value, 'f', 6) : QString::number(value, 'g', 9));
}

} // namespace

Html siteTable(const ReportEntry& entry, std::size_t mostRows) {
    const CoverFigures outcome = figuresOf(entry);
    const std::vector<Site>& sites = entry.cover.sites;
    const bool hasNames = !entry.names.join(QString()).isEmpty();
    const bool hasLoads = entry.service && !sites.empty() && entry.loads.size() == sites.size();
    const bool hasMeans = entry.means.size() == sites.size();
    const bool hasAreas = entry.zoneAreas.size() == sites.size();
    HtmlTable table;
    table.addNumberColumn(Report::tr("Site"));
    if (hasNames)
        table.addTextColumn(Report::tr("Name"));
    table.addTextColumn(Report::tr("Kind"));
    if (hasLoads) {
        table.addNumberColumn(servedFigure(outcome).label);
        table.addNumberColumn(Report::tr("Share"));
    }
    if (hasMeans)
        table.addNumberColumn(Report::tr("Mean trip"));
    table.addNumberColumn(outcome.hasDemand() ? Report::tr("Longest trip")
                                              : Report::tr("Farthest point served"));
    if (hasAreas)
        table.addNumberColumn(entry.service ? Report::tr("Area of the zone") : Report::tr("Area served"));
    table.addNumberColumn(outcome.onGround ? Report::tr("Longitude") : Report::tr("X"));
    table.addNumberColumn(outcome.onGround ? Report::tr("Latitude") : Report::tr("Y"));

    const double greatestLoad = hasLoads ? *std::max_element(entry.loads.begin(), entry.loads.end()) : 0;
    const std::size_t rows = std::min(sites.size(), mostRows);
    for (std::size_t i = 0; i < rows; ++i) {
        const int number = static_cast<int>(i) + 1;
        table.addNumber(number, QString::number(number));
        if (hasNames)
            table.addText(entry.names.value(static_cast<int>(i)));
        table.addText(sites[i].existing ? Report::tr("Existing") : Report::tr("New"));
        if (hasLoads) {
            const double load = entry.loads[i];
            table.addBar(load, greatestLoad, readableLoad(outcome, load));
            table.addNumber(load, readableShare(entry.service->weight > 0 ? load / entry.service->weight : 0,
                                                Rounding::Nearest));
        }
        if (hasMeans && entry.means[i])
            table.addNumber(*entry.means[i], readableCost(*entry.means[i], outcome.unit()));
        else if (hasMeans)
            table.addBlanks(1);
        table.addNumber(sites[i].reach, readableCost(sites[i].reach, outcome.unit(), Rounding::Up));
        if (hasAreas)
            table.addNumber(entry.zoneAreas[i], readableArea(entry.zoneAreas[i], outcome.onGround));
        addPosition(table, entry, i);
    }
    Html notes;
    if (outcome.hasDemand() && entry.maxDistance)
        notes += footnote(
            Report::tr("A site serves the demand within %1. Its trips are those of all that is nearest "
                       "to it, within that limit or not.")
                .arg(readableCost(*entry.maxDistance, outcome.unit())));
    if (rows < sites.size())
        notes += footnote(Report::tr("These are the first %L1 of %L2 sites. The sites layer has them all.")
                              .arg(rows)
                              .arg(sites.size()));
    return table.html() + notes;
}

} // namespace facilitycover
