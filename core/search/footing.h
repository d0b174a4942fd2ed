#pragma once

#include "problem/problem.h"
#include "search/minimax_step.h"

namespace facilitycover {

/// The directions in which an allowed site may move, and the limits that keep a short move on allowed ground.
/// A site on a line has one direction, and a site on a point has none; the others are zero.
///
/// Limits are appended for variable `site`, for moves in units of `radius`. Where the ground forks, the
/// parity of `turn` chooses the branch.
Tangents allowedMoves(const Problem& problem, const Vec3& at, int site, double radius, int turn,
                      std::vector<StepLimit>& limits);

} // namespace facilitycover
