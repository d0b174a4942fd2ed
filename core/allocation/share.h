#pragma once

#include "allocation/allocator.h"

namespace facilitycover {

struct Fewest {
    Allocation allocation;
    int leastCount = 0; ///< no fewer sites lose as little
};

/// Adds sites until they lose at most `most`, with no search. It loses more when it has come to
/// `mostSites`, or to where more would not help.
Assignment filledTo(const Clientele& clientele, double most, int mostSites, Random& random, Run& run);

/// The fewest sites found that lose at most `most`, as `start` does. It spends a few times `share` of one
/// search's work.
Fewest fewestForLoss(Allocator& allocator, Allocation start, double most, double share, Run& run);

} // namespace facilitycover
