#pragma once

/// \file
/// Turns tables into features: text, the sheets of a spreadsheet, and layers without geometry. All throw
/// NoCoordinates, or QgsProcessingException when the table can be read in two ways or not at all.

#include "reading/table_header.h"

namespace facilitycover::plugin {

/// Delimited text, unless a .csvt file describes it to GDAL.
bool isPlainText(const QString& path);
FeatureStream readTextTable(const QString& path, Content content, const ReadOptions& options,
                            const RunLog& log);

/// `sheet` gives all rows as text.
FeatureStream placeSheet(const FeatureStream& sheet, Content content, const ReadOptions& options,
                         const RunLog& log);

/// The names of the fields are the header, and the values keep their types.
FeatureStream placeRecords(const FeatureStream& records, Content content, const ReadOptions& options,
                           const RunLog& log);

} // namespace facilitycover::plugin
