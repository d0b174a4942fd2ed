#pragma once

/// \file
/// Splits text into cells. GDAL's driver takes the delimiter and the width from the first line, which may be
/// a title, and reads the seconds of 50°01'12" as an opening quote.

#include <QStringList>

#include <vector>

namespace facilitycover::plugin {

struct GridRow {
    qint64 number = 0; ///< as a spreadsheet shows it
    QStringList cells;
    qint64 record = 0; ///< as GDAL counts, without the empty lines
};
/// The rows that are not blank.
using Grid = std::vector<GridRow>;

/// A quote counts only around a whole cell. A space as the delimiter stands for any run of them. Stops at the
/// end of the row in which it reaches `mostRows` or `mostCells`.
Grid splitText(const QString& text, QChar delimiter, std::size_t mostRows, qint64 mostCells);

bool isBlankRow(const QStringList& cells);

} // namespace facilitycover::plugin
