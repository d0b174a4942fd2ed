#pragma once

#include <facilitycover/types.h>

#include <optional>

namespace facilitycover {

/// GEOS cannot even read a line of one point or a ring of two. This repeats their last point until it can,
/// and leaves them to be repaired like any invalid geometry. Empty when the bytes are no flat, straight
/// geometry.
std::optional<Wkb> withShortLinesPadded(const Wkb& wkb);

} // namespace facilitycover
