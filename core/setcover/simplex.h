#pragma once

#include "setcover/relaxation.h"

#include <optional>

namespace facilitycover {

/// Solves the linear relaxation with GLPK's dual simplex method. Empty when the allowance runs out or GLPK
/// fails. It never prints or aborts, and may run on several threads at once.
std::optional<Relaxation> solveRelaxation(const Family& sets, Allowance& allowance);

} // namespace facilitycover
