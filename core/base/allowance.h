#pragma once

#include "base/run.h"

#include <algorithm>

namespace facilitycover {

/// What an effort makes of the normal work for a study.
inline double atEffort(Effort effort, double normal) {
    return effort == Effort::Normal ? normal : effort == Effort::Quick ? normal / 8 : normal * 10;
}

/// Counted work that one task may spend, in the units of searchWork(). It also watches the run, so a loop
/// that asks isSpent() can be cancelled and heeds the time limit.
class Allowance {
public:
    Allowance(double work, Run& run) : total_(work), run_(&run) {}

    void spend(double work) { spent_ += work; }
    double spent() const { return spent_; }
    double left() const { return total_ - spent_; }
    Run& run() const { return *run_; }

    /// Gives a task up to `work` of what is left, and returns its result.
    template <class Task>
    auto lend(double work, const Task& task) {
        Allowance part(std::min(work, left()), *run_);
        auto result = task(part);
        spend(part.spent());
        return result;
    }

    /// Throws Cancelled when the caller asks for it.
    bool isSpent() {
        if (spent_ >= nextLook_) {
            nextLook_ = spent_ + workBetweenLooks;
            outOfTime_ = run_->outOfTime();
        }
        return outOfTime_ || spent_ >= total_;
    }

private:
    static constexpr double workBetweenLooks = 1000;

    double total_;
    double spent_ = 0;
    double nextLook_ = 0;
    bool outOfTime_ = false;
    Run* run_;
};

} // namespace facilitycover
