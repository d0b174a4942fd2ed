// The kernel of Ledger; see base/lanes.h.

/// `count` is a multiple of laneCount.
inline float leastDifference(const float* a, const float* b, std::size_t count) {
    Lanes least = all(std::numeric_limits<float>::infinity());
    for (std::size_t k = 0; k < count; k += laneCount)
        least = min(least, loadFrom(a + k) - loadFrom(b + k));
    return lowest(least);
}
