// Compiles FACILITYCOVER_KERNEL for each kind of processor; see lanes.h. A source file includes this once,
// last.

#include "base/lanes_plain.h"

namespace facilitycover::plain {
namespace {
#include FACILITYCOVER_KERNEL
} // namespace
} // namespace facilitycover::plain

#ifdef FACILITYCOVER_HAS_AVX2
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2")
#endif

#include "base/lanes_avx2.h"

namespace facilitycover::avx2 {
namespace {
#include FACILITYCOVER_KERNEL
} // namespace
} // namespace facilitycover::avx2

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif
