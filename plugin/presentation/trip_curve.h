#pragma once

#include "presentation/cover_figures.h"
#include "presentation/html.h"
#include "presentation/trip_profile.h"

namespace facilitycover {

/// A chart and a table of the share of the demand within each cost, beside today's if the outcome has any.
/// Nothing without trips.
Html tripSection(const CoverFigures& outcome, const TripProfile& trips, const TripProfile& tripsToday);

} // namespace facilitycover
