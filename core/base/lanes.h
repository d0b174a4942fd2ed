#pragma once

#include <array>

/// Vector instructions, chosen at run time. A *kernel* is a header of functions written for `Lanes`, eight
/// floats that are worked on at once. A source file compiles it once for each kind of processor, and calls
/// the best:
///
///     #define FACILITYCOVER_KERNEL "geometry/shape_kernel.h"
///     #include "base/lanes_dispatch.h"
///     ... FACILITYCOVER_ON_LANES(windingAbout)(bundles, point) ...
///
/// Every kind rounds each operation alike, so the answer is the same to the last bit. A kernel includes
/// nothing and has no lambdas, because only the functions that it names itself are compiled for AVX2.
namespace facilitycover {

constexpr int laneCount = 8;
using Eight = std::array<float, laneCount>;
/// A row of a table from which lanes are gathered.
struct alignas(16) Row4 {
    float x = 0;
    float y = 0;
    float z = 0;
    float unused = 0;
};

struct Eight3 {
    Eight x{};
    Eight y{};
    Eight z{};

    void set(int lane, const Row4& row) {
        x[lane] = row.x;
        y[lane] = row.y;
        z[lane] = row.z;
    }
};

/// Whether the processor has AVX2, and the environment variable FACILITYCOVER_NO_AVX2 is not set.
bool usesAvx2();
/// For tests: with false, all later work uses the plain kernels.
void allowAvx2(bool allowed);

/// Takes the lowest set bit out of `bits`, which are not 0, and returns its number.
inline int takeLane(unsigned& bits) {
#ifdef __GNUC__
    const int lane = __builtin_ctz(bits);
#else
    int lane = 0;
    while ((bits >> lane & 1U) == 0)
        ++lane;
#endif
    bits &= bits - 1;
    return lane;
}

inline bool hasLane(unsigned bits, int lane) {
    return (bits >> lane & 1U) != 0;
}

} // namespace facilitycover

// On Windows, GCC does not align the stack for the 32-byte values that it keeps there (its bug 54412).
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define FACILITYCOVER_HAS_AVX2
#define FACILITYCOVER_ON_LANES(function) (usesAvx2() ? avx2::function : plain::function)
#else
#define FACILITYCOVER_ON_LANES(function) plain::function
#endif
