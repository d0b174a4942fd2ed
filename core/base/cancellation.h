#pragma once

#include <facilitycover/types.h>

#include <functional>

namespace facilitycover {

/// Throws Cancelled when the callback asks for it.
inline void checkCancelled(const std::function<bool()>& cancelled) {
    if (cancelled && cancelled())
        throw Cancelled();
}

} // namespace facilitycover
