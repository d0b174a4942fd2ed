#pragma once

/// \file
/// Measures a cover's service, and draws the shapes that are wanted of it.

#include "solving/question.h"

namespace facilitycover::plugin {

Answer drawAnswer(Cover cover, const Inquiry& inquiry);

/// What lies beyond the limit, in the study's CRS. With roads or demand the share is of the weight, and the
/// pieces are drawn only when they are wanted.
Gaps gapsOf(const Answer& answer, double limit, const Inquiry& inquiry);

} // namespace facilitycover::plugin
