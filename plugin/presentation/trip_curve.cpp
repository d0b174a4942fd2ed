#include "presentation/trip_curve.h"

#include "presentation/chart.h"
#include "presentation/report_sections.h"

#include <algorithm>
#include <cmath>

namespace facilitycover {
namespace {

/// The chart ends with this share of the trips, or one remote hut would squeeze all others to its edge.
constexpr double chartedShare = 0.995;

QPolygonF stairsOf(const TripProfile& trips, double allWeight, double lastCost) {
    QPolygonF stairs;
    stairs << QPointF(0, 0);
    double share = 0;
    for (const auto& [cost, weight] : trips.weights()) {
        if (cost > lastCost)
            break;
        stairs << QPointF(cost, share);
        share += weight / allWeight;
        stairs << QPointF(cost, share);
    }
    return stairs << QPointF(lastCost, share);
}

struct TripLine {
    QString name;
    QString cssClass;
    const TripProfile& trips;
};

/// A row for each line, and a column for each tick.
Html shareTable(const CoverFigures& outcome, const std::vector<TripLine>& lines, double step, int ticks) {
    Html header = element("th", {{"scope", "row"}}, Report::tr("Within"));
    for (int k = 1; k <= ticks; ++k)
        header += element("th", {{"class", "number"}}, readableCost(k * step, outcome.unit()));
    Html rows = element("tr", {}, header);
    for (const TripLine& line : lines) {
        Html row = element("th", {{"scope", "row"}}, line.name);
        for (int k = 1; k <= ticks; ++k)
            row += element("td", {{"class", "number"}},
                           readableShare(line.trips.weightWithin(k * step) / outcome.service->weight));
        rows += element("tr", {}, row);
    }
    return element("div", {{"class", "scroll"}}, element("table", {}, rows));
}

} // namespace

Html tripSection(const CoverFigures& outcome, const TripProfile& trips, const TripProfile& tripsToday) {
    if (trips.isEmpty())
        return {};
    std::vector<TripLine> lines;
    if (outcome.today)
        lines.push_back({Report::tr("Today"), "today", tripsToday});
    lines.push_back({outcome.today ? Report::tr("With the new sites") : Report::tr("Share of the demand"),
                     "curve", trips});

    const Unit unit = outcome.unit();
    double span = 0;
    for (const TripLine& line : lines)
        span = std::max(span, line.trips.costOfShare(chartedShare));
    if (isNoCost(span, unit))
        span = outcome.radius;
    if (isNoCost(span, unit))
        return {};
    // A limit that no trip comes near would squeeze them too.
    const bool showsLimit = outcome.maxDistance && *outcome.maxDistance <= 4 * span;
    if (showsLimit)
        span = std::max(span, 1.1 * *outcome.maxDistance);
    const double step = roundStepBelow(span / 4);
    const auto ticks = static_cast<int>(std::ceil(span / step));

    Chart chart(0, ticks * step, 1);
    for (int percent = 0; percent <= 100; percent += 25)
        chart.addTickY(percent / 100.0, Report::tr("%L1%").arg(percent));
    for (int k = 0; k <= ticks; ++k)
        chart.addTickX(k * step, readableCost(k * step, unit));
    chart.addTitleX(unit == Unit::Minutes ? Report::tr("Time to the nearest site")
                                          : Report::tr("Distance to the nearest site"));
    const double limit = outcome.maxDistance.value_or(0);
    if (showsLimit)
        chart.addLine("limit", QPolygonF() << QPointF(limit, 0) << QPointF(limit, 1),
                      Report::tr("Limit of %1").arg(readableCost(limit, unit)));
    for (const TripLine& line : lines)
        chart.addLine(line.cssClass, stairsOf(line.trips, outcome.service->weight, ticks * step), line.name);
    if (showsLimit && outcome.coveredShare) {
        const QString share = readableShare(*outcome.coveredShare);
        chart.addDot({limit, *outcome.coveredShare}, share);
        chart.addLabel({limit, *outcome.coveredShare}, share);
    }
    return sectionHeading(Report::tr("How far the demand travels")) +
           chart.html(Report::tr("Chart of the share of the demand against the cost of its trip")) +
           shareTable(outcome, lines, step, ticks);
}

} // namespace facilitycover
