#include "base/lanes.h"

#include <atomic>
#include <cstdlib>

namespace facilitycover {
namespace {

bool offersAvx2() {
#ifdef FACILITYCOVER_HAS_AVX2
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && std::getenv("FACILITYCOVER_NO_AVX2") == nullptr;
#else
    return false;
#endif
}

std::atomic<bool> avx2InUse{offersAvx2()};

} // namespace

bool usesAvx2() {
    return avx2InUse.load(std::memory_order_relaxed);
}

void allowAvx2(bool allowed) {
    avx2InUse = allowed && offersAvx2();
}

} // namespace facilitycover
