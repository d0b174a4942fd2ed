#pragma once

/// \file
/// Lines that were meant to meet, and do not.

#include "roads/mesh.h"

namespace facilitycover {

/// Joins each end of a line to the roads within `tolerance` that it does not lead to already, by a two-way
/// segment that is neither served nor open. An end at which another line goes on is joined only to a
/// road that it lies on, or is cut off from. Returns how many ends were joined.
int joinLooseEnds(Mesh& mesh, const Frame& frame, double tolerance, const std::function<bool()>& cancelled);

/// Notes the dead ends that a small tolerance would join.
void countNearMisses(const Mesh& mesh, const Frame& frame, NetworkFacts& facts,
                     const std::function<bool()>& cancelled);

} // namespace facilitycover
