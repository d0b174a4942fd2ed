#pragma once

/// \file
/// The figures and the tables of the report.

#include "presentation/cover_figures.h"
#include "presentation/html.h"
#include "presentation/report.h"

namespace facilitycover {

CoverFigures figuresOf(const ReportEntry& entry);

Html sectionHeading(const QString& text);
Html footnote(const QString& text);
/// One headline figure, for figureRow().
Html headlineFigure(const QString& label, const QString& value);
Html figureRow(const Html& figures);

/// Such as "Demand within 15 min".
QString shareLabel(const CoverFigures& outcome);
QString unreachedLabel(const CoverFigures& outcome);

/// For figureRow(): the goal with its bound, and then the rest.
Html headlineFigures(const CoverFigures& outcome);
/// A row for each count, with what it gains over the one before.
Html countTable(const std::vector<CoverFigures>& outcomes);
Html settingsSection(const ReportRun& run);

/// The columns that tables of covers share: sites, the goal, its bound and the gap.
constexpr int outcomeColumns = 4;
void addOutcomeColumns(HtmlTable& table, const CoverFigures& outcome);
void addOutcomeCells(HtmlTable& table, const CoverFigures& outcome);
/// Blank without demand.
void addMeanCell(HtmlTable& table, const CoverFigures& outcome);

} // namespace facilitycover
