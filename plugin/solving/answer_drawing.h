#pragma once

/// \file
/// Measures a cover's service, and draws the shapes that are wanted of it.

#include "solving/question.h"

namespace facilitycover::plugin {

/// With `drawsLimit` the buffers show what is within the limit, which needs roads or demand.
Answer drawAnswer(Cover cover, const Inquiry& inquiry, bool drawsLimit);

/// Adds what lies beyond the region's limit, if it has one, and the figures `max_dist` and `cover_pct`. With
/// roads or demand the share is of the weight, and the pieces are drawn only when they are wanted.
void addGaps(Answer& answer, const Inquiry& inquiry);

} // namespace facilitycover::plugin
