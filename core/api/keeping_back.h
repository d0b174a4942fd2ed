#pragma once

/// \file
/// Answers a question whose rules have a setback, by asking it with rules that have none.

#include <facilitycover/study.h>

namespace facilitycover {

using Ask = std::function<std::vector<Cover>(const Rules&, const Options&)>;

/// `limit` is that of fewestFacilities.
std::vector<Cover> keepingBack(const Region& region, const Rules& rules, const Options& options,
                               const Ask& ask, std::optional<double> limit = {});
/// For a study with roads or demand.
std::vector<Cover> keepingBack(const Study& study, const Rules& rules, const Options& options,
                               const Ask& ask);

} // namespace facilitycover
