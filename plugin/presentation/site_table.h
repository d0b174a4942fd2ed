#pragma once

#include "presentation/html.h"
#include "presentation/report.h"

namespace facilitycover {

/// A row for each of at most so many sites: where it stands, and what it serves.
Html siteTable(const ReportEntry& entry, std::size_t mostRows);

} // namespace facilitycover
