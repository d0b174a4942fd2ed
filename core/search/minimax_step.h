#pragma once

#include <Eigen/Core>

#include <array>
#include <functional>
#include <vector>

namespace facilitycover {

/// A linear limit on the moves of up to three sites: gradient . move <= slack, plus z for a corner.
struct StepLimit {
    int count = 0;
    std::array<int, 3> sites{};
    std::array<double, 6> gradient{}; ///< two entries for each site
    double slack = 0;
    bool isCorner = true;
};

struct MinimaxStep {
    Eigen::VectorXd moves;       ///< two entries for each site
    Eigen::VectorXd multipliers; ///< one for each limit; those of the corners sum to 1
    double change = 0;           ///< z: the promised change of the radius
    double work = 0;
};

/// Minimises z + sum(damping[i] |move[i]|^2) / 2 within the limits, by Mehrotra's interior-point method on a
/// sparse Cholesky factor. The step is empty when `interrupted` returns true or the factor fails at once.
MinimaxStep solveMinimaxStep(const std::vector<StepLimit>& limits, const std::vector<double>& damping,
                             const std::function<bool()>& interrupted);

} // namespace facilitycover
