// The kernel of Lbfgs; see base/lanes.h.

inline float innerProduct(const Lbfgs::Vector& a, const Lbfgs::Vector& b) {
    Lanes sums = all(0);
    for (std::size_t k = 0; k < a.size(); ++k)
        sums = sums + load(a[k]) * load(b[k]);
    return sum(sums);
}

inline void addScaled(const Lbfgs::Vector& a, float scale, const Lbfgs::Vector& b, Lbfgs::Vector& result) {
    const std::size_t size = a.size();
    for (std::size_t k = 0; k < size; ++k)
        store(load(a[k]) + all(scale) * load(b[k]), result[k]);
}

/// The two-loop recursion. Returns the slope.
inline float directionOf(const Lbfgs::History& history, const Lbfgs::Vector& gradient,
                         Lbfgs::Vector& direction) {
    for (std::size_t k = 0; k < gradient.size(); ++k)
        store(all(0) - load(gradient[k]), direction[k]);
    std::array<float, Lbfgs::memory> alphas{};
    const int oldest = std::max(0, history.stored - Lbfgs::memory);
    for (int k = history.stored - 1; k >= oldest; --k) {
        const Lbfgs::Pair& pair = history.pairs[k % Lbfgs::memory];
        alphas[k - oldest] = innerProduct(pair.step, direction) * pair.perCurvature;
        addScaled(direction, -alphas[k - oldest], pair.change, direction);
    }
    for (Eight& block : direction)
        store(load(block) * all(history.scale), block);
    for (int k = oldest; k < history.stored; ++k) {
        const Lbfgs::Pair& pair = history.pairs[k % Lbfgs::memory];
        addScaled(direction, alphas[k - oldest] - innerProduct(pair.change, direction) * pair.perCurvature,
                  pair.step, direction);
    }
    return innerProduct(direction, gradient);
}
