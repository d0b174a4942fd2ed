#pragma once

#include <Eigen/Core>

#include <array>

namespace facilitycover {

/// Limited-memory BFGS with backtracking, for smooth functions of well-scaled variables. It keeps its memory
/// between calls, because the search makes thousands of short ones each second.
class Lbfgs {
public:
    using Vector = Eigen::VectorXd;

    /// `function(x, gradient)` returns the value. `isDone(value, gain)` is asked after each step, with the
    /// gain of the last few steps together. Returns the final value.
    template <class Function, class IsDone>
    double minimise(Vector& x, int maxSteps, const Function& function, const IsDone& isDone) {
        gradient_.resize(x.size());
        nextGradient_.resize(x.size());
        double value = function(x, gradient_);
        std::array<double, window> past{};
        stored_ = 0;
        for (int step = 0; step < maxSteps; ++step) {
            chooseDirection();
            const double slope = direction_.dot(gradient_);
            if (!(slope < 0))
                break;
            double length = 1;
            double next = 0;
            for (int tries = 0;; ++tries) {
                next_ = x + length * direction_;
                next = function(next_, nextGradient_);
                if (next <= value + 1e-4 * length * slope)
                    break;
                if (tries == maxBacktracks)
                    return value;
                length *= std::clamp(-slope * length / (2 * (next - value - slope * length)), 0.1, 0.5);
            }
            remember(length);
            x.swap(next_);
            gradient_.swap(nextGradient_);
            past[step % window] = value;
            value = next;
            if (step + 1 >= window && isDone(value, past[(step + 1) % window] - value))
                break;
        }
        return value;
    }

private:
    static constexpr int memory = 5;
    static constexpr int window = 4;
    static constexpr int maxBacktracks = 6;
    static constexpr double firstScale = 0.1;

    struct Pair {
        Vector step;
        Vector change;
        double curvature = 0;
        double alpha = 0;
    };

    void remember(double length) {
        spare_.step = length * direction_;
        spare_.change = nextGradient_ - gradient_;
        spare_.curvature = spare_.step.dot(spare_.change);
        if (spare_.curvature <= 1e-10 * spare_.step.squaredNorm())
            return;
        scale_ = spare_.curvature / spare_.change.squaredNorm();
        std::swap(spare_, pairs_[stored_++ % memory]);
    }

    void chooseDirection() {
        direction_ = -gradient_;
        const int oldest = std::max(0, stored_ - memory);
        for (int k = stored_ - 1; k >= oldest; --k) {
            Pair& pair = pairs_[k % memory];
            pair.alpha = pair.step.dot(direction_) / pair.curvature;
            direction_ -= pair.alpha * pair.change;
        }
        direction_ *= stored_ > 0 ? scale_ : firstScale;
        for (int k = oldest; k < stored_; ++k) {
            const Pair& pair = pairs_[k % memory];
            direction_ += (pair.alpha - pair.change.dot(direction_) / pair.curvature) * pair.step;
        }
    }

    std::array<Pair, memory> pairs_;
    Pair spare_;
    int stored_ = 0;
    double scale_ = 1;
    Vector gradient_;
    Vector nextGradient_;
    Vector direction_;
    Vector next_;
};

} // namespace facilitycover
