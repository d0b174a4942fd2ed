#pragma once

#include "base/lanes.h"

#include <algorithm>
#include <vector>

namespace facilitycover {

/// Limited-memory BFGS with backtracking, for smooth functions of well-scaled variables. It keeps its memory
/// between calls, because the search makes thousands of short ones each second.
class Lbfgs {
public:
    using Vector = std::vector<Eight>;

    static constexpr int memory = 5;
    struct Pair {
        Vector step;
        Vector change;
        float perCurvature = 0;
    };
    struct History {
        std::array<Pair, memory> pairs;
        int stored = 0;
        float scale = 0;
    };

    /// Descends from `x`, where the function has this `value` and `gradient`. `function(x, gradient)` returns
    /// the value. `isDone(value, gain)` is asked after each step, with the gain of the last few steps
    /// together. Returns the final value.
    template <class Function, class IsDone>
    double minimise(Vector& x, double value, Vector& gradient, int maxSteps, const Function& function,
                    const IsDone& isDone) {
        begin(x.size());
        std::array<double, window> past{};
        for (int step = 0; step < maxSteps; ++step) {
            const double slope = chooseDirection(gradient);
            if (!(slope < 0))
                break;
            double length = 1;
            double next = 0;
            for (int tries = 0;; ++tries) {
                advance(x, length);
                next = function(next_, nextGradient_);
                if (next <= value + 1e-4 * length * slope)
                    break;
                if (tries == maxBacktracks)
                    return value;
                length *= std::clamp(-slope * length / (2 * (next - value - slope * length)), 0.1, 0.5);
            }
            remember(x, gradient);
            x.swap(next_);
            gradient.swap(nextGradient_);
            past[step % window] = value;
            value = next;
            if (step + 1 >= window && isDone(value, past[(step + 1) % window] - value))
                break;
        }
        return value;
    }

private:
    static constexpr int window = 4;
    static constexpr int maxBacktracks = 6;

    void begin(std::size_t size);
    /// Returns the slope along it.
    double chooseDirection(const Vector& gradient);
    void advance(const Vector& x, double length);
    void remember(const Vector& x, const Vector& gradient);

    History history_;
    Pair spare_;
    Vector nextGradient_;
    Vector direction_;
    Vector next_;
};

} // namespace facilitycover
