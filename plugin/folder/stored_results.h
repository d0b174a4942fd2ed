#pragma once

/// \file
/// Reads results back, so that the figures and the report of a resumed run speak of the whole folder.

#include "folder/result_store.h"
#include "presentation/report.h"

namespace facilitycover::plugin {

/// Without the unit and the subject.
Totals storedTotals(const ResultStore& store);

/// The files that RESUME tries again, with the messages of their failed rows: those of which nothing was
/// covered, and those with a failure that may have passed.
QMap<QString, QStringList> filesToRetry(const ResultStore& store);

/// The zones of each region stand in for its outline.
void addStoredResults(Report& report, const ResultStore& store, const QSet<QString>& exceptFiles,
                      bool onGround, const RunLog& log);

} // namespace facilitycover::plugin
