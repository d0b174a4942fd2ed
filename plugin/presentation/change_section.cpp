#include "presentation/change_section.h"

#include "presentation/goal_figures.h"
#include "presentation/report_sections.h"

#include <QLocale>

#include <algorithm>
#include <cmath>

namespace facilitycover {
namespace {

/// Sums of the same weights in another order differ by less than this share.
constexpr double sumNoise = 1e-9;

/// As "−3.2 min (−25.0%)". `readable` words an amount. Beside shares of a `whole`, a percentage of today's
/// figure would be taken for their difference, so that difference is given instead.
template <typename Readable>
QString changeText(double before, double after, const Readable& readable, double whole = 0) {
    const double amount = std::abs(after - before);
    if (amount <= sumNoise * before)
        return Report::tr("None");
    const QString sign = after > before ? QStringLiteral("+") : QString(QChar(0x2212));
    if (whole > 0)
        return Report::tr("%1%2 (%1%3 points)", "percentage points")
            .arg(sign, readable(amount), QLocale().toString(100 * amount / whole, 'f', 1));
    return before > 0 ? Report::tr("%1%2 (%1%3)")
                            .arg(sign, readable(amount), readableShare(amount / before, Rounding::Nearest))
                      : sign + readable(amount);
}

/// A row of today's figure, the new one, and the change.
template <typename Readable>
void addComparison(HtmlTable& table, const std::optional<Figure>& today, const Figure& after,
                   const Readable& readable, double whole = 0) {
    table.addText(after.label);
    if (!today) {
        table.addBlanks(1);
        table.addNumber(after.value, after.text);
        table.addBlanks(1);
        return;
    }
    table.addNumber(today->value, today->text);
    table.addNumber(after.value, after.text);
    table.addNumber(after.value - today->value, changeText(today->value, after.value, readable, whole));
}

void addComparisonColumns(HtmlTable& table, const QString& before, const QString& after) {
    table.addNumberColumn(before);
    table.addNumberColumn(after);
    table.addNumberColumn(Report::tr("Change"));
}

Html figureTable(const CoverFigures& outcome, const TodayFigures& today) {
    CoverFigures before = outcome;
    before.service = today.service;
    before.radius = today.radius.value_or(0);
    const auto cost = [&](double value) { return readableCost(value, outcome.unit()); };
    const auto load = [&](double value) { return readableLoad(outcome, value); };
    const auto withShare = [&](Figure figure) {
        figure.text =
            Report::tr("%1 (%2)").arg(figure.text, readableShare(figure.value / outcome.service->weight));
        return figure;
    };
    const auto unreached = [&](const ServiceFigures& service) {
        return Figure{unreachedLabel(outcome), service.unreached, load(service.unreached)};
    };

    HtmlTable table;
    table.addTextColumn(Report::tr("Figure"));
    addComparisonColumns(table, Report::tr("Today"), Report::tr("With the new sites"));
    if (outcome.mean())
        addComparison(table, before.mean() ? std::optional(meanFigure(before)) : std::nullopt,
                      meanFigure(outcome), cost);
    if (outcome.service->served) {
        Figure after = withShare(servedFigure(outcome));
        after.label = shareLabel(outcome);
        addComparison(table, withShare(servedFigure(before)), after, load, outcome.service->weight);
    }
    addComparison(table, today.radius ? std::optional(radiusFigure(before)) : std::nullopt,
                  radiusFigure(outcome), cost);
    if (today.service.unreached > 0)
        addComparison(table, unreached(today.service), unreached(*outcome.service), load);
    if (today.service.unreached <= outcome.service->unreached * (1 + sumNoise))
        return table.html();
    return table.html() + footnote(Report::tr("Today's costs leave out what only the new sites reach, so "
                                              "they may look better than they are."));
}

Html loadTable(const CoverFigures& outcome, const std::vector<LoadChange>& loads, std::size_t mostRows) {
    const bool hasNames =
        std::any_of(loads.begin(), loads.end(), [](const LoadChange& site) { return !site.name.isEmpty(); });
    double greatest = 0;
    for (const LoadChange& site : loads)
        greatest = std::max({greatest, site.today, site.after});
    const auto load = [&](double value) { return readableLoad(outcome, value); };

    HtmlTable table;
    table.addNumberColumn(Report::tr("Site"));
    if (hasNames)
        table.addTextColumn(Report::tr("Name"));
    addComparisonColumns(table, Report::tr("Load today"), Report::tr("Load with the new sites"));
    const std::size_t rows = std::min(loads.size(), mostRows);
    bool hasIdle = false;
    for (std::size_t k = 0; k < rows; ++k) {
        const LoadChange& site = loads[k];
        hasIdle = hasIdle || !site.number;
        table.addNumber(site.number.value_or(0), site.number ? QString::number(*site.number) : QString());
        if (hasNames)
            table.addText(site.name);
        table.addBar(site.today, greatest, load(site.today), "today");
        table.addBar(site.after, greatest, load(site.after));
        table.addNumber(site.after - site.today, changeText(site.today, site.after, load));
    }
    Html notes;
    if (hasIdle)
        notes += footnote(
            Report::tr("A site without a number no longer serves this region, and is not among its sites."));
    if (rows < loads.size())
        notes += footnote(
            Report::tr("These are the first %L1 of %L2 existing sites.").arg(rows).arg(loads.size()));
    return element("h3", {}, Report::tr("The existing sites")) + table.html() + notes;
}

} // namespace

Html changeSection(const CoverFigures& outcome, const std::vector<LoadChange>& loads, std::size_t mostRows) {
    if (!outcome.today)
        return {};
    Html section = sectionHeading(Report::tr("What changes from today"));
    if (outcome.hasDemand())
        section +=
            element("p", {},
                    Report::tr("Demand that gets a nearer site: %1 of %2, or %3.")
                        .arg(readableWeight(outcome.today->nearer), readableWeight(outcome.service->weight),
                             readableShare(outcome.today->nearer / outcome.service->weight)));
    section += figureTable(outcome, *outcome.today);
    return loads.empty() ? section : section + loadTable(outcome, loads, mostRows);
}

} // namespace facilitycover
