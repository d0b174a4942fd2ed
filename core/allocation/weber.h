#pragma once

#include "allocation/clientele.h"

namespace facilitycover {

/// On open ground and without a limit: moves each site to the allowed point from which its customers cost
/// least, and gives them to their nearest sites again, until that gains nothing (Cooper, 1964).
Assignment atWeberPoints(const Clientele& clientele, Assignment now, Allowance& allowance);

} // namespace facilitycover
