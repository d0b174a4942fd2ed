#pragma once

#include "base/numbers.h"

#include <cstdint>

namespace facilitycover {

/// SplitMix64. The standard library's distributions differ between platforms, so these are our own.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t next() {
        std::uint64_t z = state_ += 0x9e3779b97f4a7c15ULL;
        z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9ULL;
        z = (z ^ (z >> 27U)) * 0x94d049bb133111ebULL;
        return z ^ (z >> 31U);
    }

    /// An independent stream for one of several tasks. It leaves this one as it is, so threads may share it.
    Random fork(int task) const { return Random(Random(Random(state_).next() + task).next()); }

    double uniform() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
    double uniform(double low, double high) { return low + (high - low) * uniform(); }
    int below(int count) { return static_cast<int>(next() % static_cast<std::uint64_t>(count)); }
    bool chance(double probability) { return uniform() < probability; }
    /// Bell-shaped, with a standard deviation of 1 and no values beyond 3.
    double bell() {
        double sum = 0;
        for (int k = 0; k < 3; ++k)
            sum += uniform(-1, 1);
        return sum;
    }

private:
    std::uint64_t state_;
};

} // namespace facilitycover
