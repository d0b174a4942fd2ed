#pragma once

/// The operations of lanes_plain.h in AVX2. Only lanes_dispatch.h includes this.
namespace facilitycover::avx2 {

struct Lanes {
    __m256 values;
};
struct Mask {
    __m256 values;
};

inline Lanes all(float value) {
    return {_mm256_set1_ps(value)};
}
inline Lanes load(const Eight& values) {
    return {_mm256_loadu_ps(values.data())};
}
inline Lanes loadFrom(const float* values) {
    return {_mm256_loadu_ps(values)};
}
inline void store(const Lanes& a, Eight& values) {
    _mm256_storeu_ps(values.data(), a.values);
}

inline Lanes operator+(const Lanes& a, const Lanes& b) {
    return {_mm256_add_ps(a.values, b.values)};
}
inline Lanes operator-(const Lanes& a, const Lanes& b) {
    return {_mm256_sub_ps(a.values, b.values)};
}
inline Lanes operator*(const Lanes& a, const Lanes& b) {
    return {_mm256_mul_ps(a.values, b.values)};
}
inline Lanes operator/(const Lanes& a, const Lanes& b) {
    return {_mm256_div_ps(a.values, b.values)};
}
inline Lanes sqrt(const Lanes& a) {
    return {_mm256_sqrt_ps(a.values)};
}
inline Lanes min(const Lanes& a, const Lanes& b) {
    return {_mm256_min_ps(a.values, b.values)};
}
inline Lanes max(const Lanes& a, const Lanes& b) {
    return {_mm256_max_ps(a.values, b.values)};
}

inline Mask operator<(const Lanes& a, const Lanes& b) {
    return {_mm256_cmp_ps(a.values, b.values, _CMP_LT_OQ)};
}
inline Mask operator&(const Mask& a, const Mask& b) {
    return {_mm256_and_ps(a.values, b.values)};
}
inline Mask operator|(const Mask& a, const Mask& b) {
    return {_mm256_or_ps(a.values, b.values)};
}
inline Lanes select(const Mask& mask, const Lanes& yes, const Lanes& no) {
    return {_mm256_blendv_ps(no.values, yes.values, mask.values)};
}
inline unsigned bitsOf(const Mask& mask) {
    return static_cast<unsigned>(_mm256_movemask_ps(mask.values));
}

inline float lowest(const Lanes& a) {
    const __m128 four = _mm_min_ps(_mm256_castps256_ps128(a.values), _mm256_extractf128_ps(a.values, 1));
    const __m128 two = _mm_min_ps(four, _mm_movehl_ps(four, four));
    return _mm_cvtss_f32(_mm_min_ss(two, _mm_movehdup_ps(two)));
}

inline float sum(const Lanes& a) {
    const __m128 four = _mm_add_ps(_mm256_castps256_ps128(a.values), _mm256_extractf128_ps(a.values, 1));
    const __m128 two = _mm_add_ps(four, _mm_movehl_ps(four, four));
    return _mm_cvtss_f32(_mm_add_ss(two, _mm_movehdup_ps(two)));
}

struct Lanes3 {
    Lanes x;
    Lanes y;
    Lanes z;
};

inline __m256 rowPair(const Row4& low, const Row4& high) {
    return _mm256_insertf128_ps(_mm256_castps128_ps256(_mm_load_ps(&low.x)), _mm_load_ps(&high.x), 1);
}

/// Whole rows and a transposition are faster than the gather instruction.
inline Lanes3 gather(const Row4* table, const std::array<int, laneCount>& rows) {
    const __m256 a = rowPair(table[rows[0]], table[rows[4]]);
    const __m256 b = rowPair(table[rows[1]], table[rows[5]]);
    const __m256 c = rowPair(table[rows[2]], table[rows[6]]);
    const __m256 d = rowPair(table[rows[3]], table[rows[7]]);
    const __m256 flatAb = _mm256_unpacklo_ps(a, b);
    const __m256 flatCd = _mm256_unpacklo_ps(c, d);
    return {{_mm256_shuffle_ps(flatAb, flatCd, 0x44)},
            {_mm256_shuffle_ps(flatAb, flatCd, 0xee)},
            {_mm256_shuffle_ps(_mm256_unpackhi_ps(a, b), _mm256_unpackhi_ps(c, d), 0x44)}};
}

inline void addRow(Row4& row, __m128 values) {
    _mm_store_ps(&row.x, _mm_add_ps(_mm_load_ps(&row.x), values));
}

inline void scatterAdd(const Lanes3& lanes, Row4* table, const std::array<int, laneCount>& rows) {
    const __m256 flatAb = _mm256_unpacklo_ps(lanes.x.values, lanes.y.values);
    const __m256 flatCd = _mm256_unpackhi_ps(lanes.x.values, lanes.y.values);
    const __m256 upAb = _mm256_unpacklo_ps(lanes.z.values, _mm256_setzero_ps());
    const __m256 upCd = _mm256_unpackhi_ps(lanes.z.values, _mm256_setzero_ps());
    const __m256 a = _mm256_shuffle_ps(flatAb, upAb, 0x44);
    const __m256 b = _mm256_shuffle_ps(flatAb, upAb, 0xee);
    const __m256 c = _mm256_shuffle_ps(flatCd, upCd, 0x44);
    const __m256 d = _mm256_shuffle_ps(flatCd, upCd, 0xee);
    addRow(table[rows[0]], _mm256_castps256_ps128(a));
    addRow(table[rows[1]], _mm256_castps256_ps128(b));
    addRow(table[rows[2]], _mm256_castps256_ps128(c));
    addRow(table[rows[3]], _mm256_castps256_ps128(d));
    addRow(table[rows[4]], _mm256_extractf128_ps(a, 1));
    addRow(table[rows[5]], _mm256_extractf128_ps(b, 1));
    addRow(table[rows[6]], _mm256_extractf128_ps(c, 1));
    addRow(table[rows[7]], _mm256_extractf128_ps(d, 1));
}

#include "base/lanes_geometry.h"

} // namespace facilitycover::avx2
