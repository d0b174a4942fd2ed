#pragma once

#include "allocation/clientele.h"

namespace facilitycover {

/// The places among which `count` sites are sought, but for those that are `taken`. With a limit and few
/// customers, they hold a site for each set of customers that any allowed site can serve.
Places placesOf(const Clientele& clientele, int count, const Spots& taken, Run& run);

/// The first of each spot, in the same order.
Spots withoutRepeats(const Spots& spots, const Spots& taken = {});

} // namespace facilitycover
