#pragma once

namespace facilitycover {

/// Lets a later read find this memory in the cache. The address need not be valid.
inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
#endif
}

} // namespace facilitycover
