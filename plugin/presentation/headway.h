#pragma once

#include <functional>

namespace facilitycover {

/// Is told often how much of a long drawing is done, from 0 to 1. It may throw, to end the drawing.
using Headway = std::function<void(double)>;

inline void unwatched(double /*share*/) {}

} // namespace facilitycover
