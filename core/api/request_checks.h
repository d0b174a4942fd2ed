#pragma once

/// \file
/// The refusals that do not depend on what is served. All throw Error.

#include <facilitycover/cover.h>

namespace facilitycover {

const Options& checked(const Options& options, const Rules& rules);
/// `mostSites` is the number of candidates, where nothing else is allowed.
void checkCount(int count, bool hasExisting, int mostSites);
void checkRange(int minCount, int maxCount, int existingCount);
void checkLimit(double limit);
/// For a limit that needs more than maxSites.
Error tooManySites();
void checkSitesToAssess(const std::vector<Point>& sites);
/// The proof and the measure are independent, so a bound above the radius shows that one of them is wrong.
double checkedBound(double bound, double radius);

} // namespace facilitycover
