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

QString readableRadius(const CoverFigures& outcome);

/// The headline figures of one cover, and what its bound means.
Html coverFigures(const CoverFigures& outcome);
Html siteTable(const ReportEntry& entry, std::size_t mostRows);
/// A row for each count, with what it gains over the one before.
Html countTable(const std::vector<CoverFigures>& outcomes);
Html settingsSection(const ReportRun& run);

/// The columns that tables of covers share: sites, radius, bound and gap.
constexpr int outcomeColumns = 4;
void addOutcomeColumns(HtmlTable& table);
void addOutcomeCells(HtmlTable& table, const CoverFigures& outcome);
/// Blank without demand.
void addMeanCell(HtmlTable& table, const CoverFigures& outcome);
/// A share in percent, rounded down so that only a whole cover reads as 100.
QString readableShare(double share);

} // namespace facilitycover
