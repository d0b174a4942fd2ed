#pragma once

#include "allocation/clientele.h"

namespace facilitycover {

/// Makes `count` sites of these. New ones go to customers that are drawn by what they lose, and the ones that
/// serve least go first. None is one of `taken`.
Assignment filled(const Clientele& clientele, Spots sites, int count, const Spots& taken, Random& random,
                  Allowance& allowance);

/// With a limit: those of some sites that serve together what all of them do.
Spots neededOf(const Clientele& clientele, const Spots& sites, Run& run);

} // namespace facilitycover
