#include "presentation/report_sections.h"

#include "presentation/goal_figures.h"
#include "presentation/readable.h"

#include <QLocale>

namespace facilitycover {
namespace {

void addFigureCell(HtmlTable& table, const std::optional<Figure>& figure) {
    if (figure)
        table.addNumber(figure->value, figure->text);
    else
        table.addBlanks(1);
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
    outcome.besideExisting = outcome.existingSites > 0 && !entry.boundMovesAllSites;
    outcome.goal = entry.cover.goal;
    outcome.goalBound = entry.cover.goalBound;
    outcome.provedOptimal = entry.cover.provedOptimal;
    outcome.maxDistance = entry.maxDistance;
    outcome.targetShare = entry.targetShare;
    outcome.today = entry.today;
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

QString shareLabel(const CoverFigures& outcome) {
    const QString label = !outcome.service      ? Report::tr("Area within %1")
                          : outcome.hasDemand() ? Report::tr("Demand within %1")
                                                : Report::tr("Roads within %1");
    return label.arg(readableLimit(outcome));
}

QString unreachedLabel(const CoverFigures& outcome) {
    return outcome.hasDemand() ? Report::tr("Demand unreached") : Report::tr("Roads unreached");
}

Html headlineFigures(const CoverFigures& outcome) {
    Html figures;
    const auto add = [&](const Figure& figure) { figures += headlineFigure(figure.label, figure.text); };
    const GoalFigures goal = goalFigures(outcome);
    add(goal.reached);
    if (goal.bound && goal.gap && !outcome.boundSaysNothing()) {
        add(*goal.bound);
        add(*goal.gap);
    }
    if (outcome.coveredShare)
        figures += headlineFigure(shareLabel(outcome), readableShare(*outcome.coveredShare));
    if (outcome.newSites > 0 && outcome.goal != Goal::Share)
        figures += headlineFigure(Report::tr("New sites"), QLocale().toString(outcome.newSites));
    if (outcome.existingSites > 0)
        figures += headlineFigure(Report::tr("Existing sites"), QLocale().toString(outcome.existingSites));
    if (!outcome.service)
        return figures;
    if (outcome.mean() && outcome.goal != Goal::Mean)
        add(meanFigure(outcome));
    if (outcome.goal != Goal::Radius)
        add(radiusFigure(outcome));
    if (outcome.goal != Goal::Served)
        add(servedFigure(outcome));
    if (outcome.service->unreached > 0)
        figures += headlineFigure(unreachedLabel(outcome), readableLoad(outcome, outcome.service->unreached));
    return figures;
}

void addOutcomeColumns(HtmlTable& table, const CoverFigures& outcome) {
    table.addNumberColumn(Report::tr("New sites"));
    // The goal of a share is the count, so the demand served stands beside it.
    table.addNumberColumn(outcome.goal == Goal::Share ? servedFigure(outcome).label
                                                      : goalFigures(outcome).reached.label);
    table.addNumberColumn(outcome.goal == Goal::Share ? Report::tr("Bound on the sites")
                                                      : Report::tr("Proven bound"));
    table.addNumberColumn(Report::tr("Gap"));
}

void addOutcomeCells(HtmlTable& table, const CoverFigures& outcome) {
    const GoalFigures goal = goalFigures(outcome);
    table.addNumber(outcome.newSites, QLocale().toString(outcome.newSites));
    addFigureCell(table, outcome.goal == Goal::Share ? servedFigure(outcome) : goal.reached);
    addFigureCell(table, goal.bound);
    addFigureCell(table, goal.gap);
}

void addMeanCell(HtmlTable& table, const CoverFigures& outcome) {
    addFigureCell(table, outcome.mean() ? std::optional(meanFigure(outcome)) : std::nullopt);
}

Html countTable(const std::vector<CoverFigures>& outcomes) {
    HtmlTable table;
    addOutcomeColumns(table, outcomes.back());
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
