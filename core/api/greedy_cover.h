#pragma once

#include "api/solver.h"

namespace facilitycover {

/// Some layout that brings the whole region within `length` (in the caller's units), made by adding sites
/// until it does. Throws Error when a place cannot be reached, or when far too many sites are needed.
Layout greedyCover(Solver& solver, double length);

} // namespace facilitycover
