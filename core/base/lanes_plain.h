#pragma once

#include "base/lanes.h"

#include <cmath>

/// Lanes in standard C++, which defines what each operation means. Compilers make SSE2 or NEON of the loops.
namespace facilitycover::plain {

struct Lanes {
    Eight values;
};
struct Mask {
    std::array<int, laneCount> values;
};

template <class Result, class Operation>
inline Result eachLane(const Operation& operation) {
    Result result;
    for (int k = 0; k < laneCount; ++k)
        result.values[k] = operation(k);
    return result;
}

inline Lanes all(float value) {
    return eachLane<Lanes>([&](int) { return value; });
}
inline Lanes load(const Eight& values) {
    return {values};
}
inline Lanes loadFrom(const float* values) {
    return eachLane<Lanes>([&](int k) { return values[k]; });
}
inline void store(const Lanes& a, Eight& values) {
    values = a.values;
}

inline Lanes operator+(const Lanes& a, const Lanes& b) {
    return eachLane<Lanes>([&](int k) { return a.values[k] + b.values[k]; });
}
inline Lanes operator-(const Lanes& a, const Lanes& b) {
    return eachLane<Lanes>([&](int k) { return a.values[k] - b.values[k]; });
}
inline Lanes operator*(const Lanes& a, const Lanes& b) {
    return eachLane<Lanes>([&](int k) { return a.values[k] * b.values[k]; });
}
inline Lanes operator/(const Lanes& a, const Lanes& b) {
    return eachLane<Lanes>([&](int k) { return a.values[k] / b.values[k]; });
}
inline Lanes sqrt(const Lanes& a) {
    return eachLane<Lanes>([&](int k) { return std::sqrt(a.values[k]); });
}
/// Both give `b` where either is not a number.
inline Lanes min(const Lanes& a, const Lanes& b) {
    return eachLane<Lanes>([&](int k) { return a.values[k] < b.values[k] ? a.values[k] : b.values[k]; });
}
inline Lanes max(const Lanes& a, const Lanes& b) {
    return eachLane<Lanes>([&](int k) { return a.values[k] > b.values[k] ? a.values[k] : b.values[k]; });
}

/// False where either is not a number.
inline Mask operator<(const Lanes& a, const Lanes& b) {
    return eachLane<Mask>([&](int k) { return -static_cast<int>(a.values[k] < b.values[k]); });
}
inline Mask operator&(const Mask& a, const Mask& b) {
    return eachLane<Mask>([&](int k) { return a.values[k] & b.values[k]; });
}
inline Mask operator|(const Mask& a, const Mask& b) {
    return eachLane<Mask>([&](int k) { return a.values[k] | b.values[k]; });
}
inline Lanes select(const Mask& mask, const Lanes& yes, const Lanes& no) {
    return eachLane<Lanes>([&](int k) {
        const float a = yes.values[k];
        const float b = no.values[k];
        return mask.values[k] != 0 ? a : b;
    });
}
/// Bit k is set where lane k is true.
inline unsigned bitsOf(const Mask& mask) {
    constexpr std::array<int, laneCount> powers{1, 2, 4, 8, 16, 32, 64, 128};
    int bits = 0;
    for (int k = 0; k < laneCount; ++k)
        bits |= mask.values[k] & powers[k];
    return static_cast<unsigned>(bits);
}

inline float lowest(Lanes a) {
    for (int step = laneCount / 2; step > 0; step /= 2) {
        for (int k = 0; k < step; ++k)
            a.values[k] = a.values[k] < a.values[k + step] ? a.values[k] : a.values[k + step];
    }
    return a.values[0];
}

inline float sum(Lanes a) {
    for (int step = laneCount / 2; step > 0; step /= 2) {
        for (int k = 0; k < step; ++k)
            a.values[k] += a.values[k + step];
    }
    return a.values[0];
}

struct Lanes3 {
    Lanes x;
    Lanes y;
    Lanes z;
};

inline Lanes3 gather(const Row4* table, const std::array<int, laneCount>& rows) {
    return {eachLane<Lanes>([&](int k) { return table[rows[k]].x; }),
            eachLane<Lanes>([&](int k) { return table[rows[k]].y; }),
            eachLane<Lanes>([&](int k) { return table[rows[k]].z; })};
}

/// Adds lane after lane, so rows may repeat.
inline void scatterAdd(const Lanes3& a, Row4* table, const std::array<int, laneCount>& rows) {
    for (int k = 0; k < laneCount; ++k) {
        table[rows[k]].x += a.x.values[k];
        table[rows[k]].y += a.y.values[k];
        table[rows[k]].z += a.z.values[k];
    }
}

#include "base/lanes_geometry.h"

} // namespace facilitycover::plain
