#pragma once

#include "travel/study_costs.h"

namespace facilitycover {

/// Divides spots into about `most` groups of neighbours, by halving the one whose weight and width are
/// greatest. No group spans two pieces of the roads. Groups that are near in the list are so on the map, and
/// the first of each is the spot nearest its centre of weight.
Family groupsOf(const StudyCosts& costs, const Spots& spots, const std::vector<double>& weights, double most);

} // namespace facilitycover
