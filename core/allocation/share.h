#pragma once

#include "allocation/allocator.h"

namespace facilitycover {

struct Fewest {
    Allocation allocation;
    int leastCount = 0; ///< no fewer sites lose as little
};

/// The fewest sites found that lose at most `most`, of up to `mostSites`. Empty when those lose more.
std::optional<Fewest> fewestForLoss(const Clientele& clientele, double most, int mostSites, Random random,
                                    Run& run);

} // namespace facilitycover
