#pragma once

/// \file
/// Reads results back, so that the figures and the report of a resumed run speak of the whole folder.

#include "folder/result_store.h"
#include "presentation/report.h"
#include "solving/narration.h"

namespace facilitycover::plugin {

Totals storedTotals(const ResultStore& store, bool onGround);

/// The zones of each region stand in for its outline.
void addStoredResults(Report& report, const ResultStore& store, const QSet<QString>& exceptFiles,
                      bool onGround, const RunLog& log);

} // namespace facilitycover::plugin
