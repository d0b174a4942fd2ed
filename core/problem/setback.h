#pragma once

#include "base/run.h"
#include "region/region_data.h"

namespace facilitycover {

/// Rules::setback as plain rules: the ground that it bars is excluded. That ground has round corners, so no
/// polygon is exact. One is drawn a little too wide, for the sites, and one a little too narrow, for the
/// bounds.
struct PlainRules {
    Rules strict; ///< whatever obeys these obeys the setback
    /// Whatever obeys the setback obeys these. Empty when `strict` is exact, as it is for candidate points.
    std::optional<Rules> lenient = std::nullopt;
    int barredCandidates = 0;
};

/// Without `hasEdge`, the region only gives the map, and sites keep back from excluded ground alone.
PlainRules withoutSetback(const RegionData& region, bool hasEdge, const Rules& rules, Run& run);

} // namespace facilitycover
