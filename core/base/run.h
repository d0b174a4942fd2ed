#pragma once

#include <facilitycover/cover.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>

namespace facilitycover {

/// The threads, clock, cancellation and progress of one call into the library.
class Run {
public:
    explicit Run(Options options);

    const Options& options() const { return options_; }

    /// Throws Cancelled when the caller asks for it.
    void poll() const;
    std::function<void()> poller() const {
        return [this] { poll(); };
    }
    /// Polls, and tells whether the time limit has passed.
    bool outOfTime();
    /// Since the run began.
    double seconds() const;
    /// Whether outOfTime() ever cut something short.
    bool timedOut() const { return timedOut_; }

    /// Runs task(0) to task(count - 1) on the allowed threads. For results that repeat, a task must depend
    /// only on its number. A call from within a task runs on that task's thread.
    void forEach(int count, const std::function<void(int)>& task);

    /// Maps the fractions that advance() is given to this part of the whole run.
    void beginStage(double from, double to);
    void advance(double fraction);
    /// Lets tasks on any thread advance the stage, which is over when they have spent the expected work.
    void expectWork(double work);
    void spendWork(double work);
    /// Announces a cover, whose radius is in the caller's units. Only the best for each count is passed on.
    void announce(int count, double radius);

private:
    Options options_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    int threads_;
    std::atomic<bool> timedOut_{false};
    std::atomic<bool> forked_{false};

    std::mutex progressMutex_;
    Progress progress_;
    double stageFrom_ = 0;
    double stageTo_ = 1;
    double expectedWork_ = 0;
    double spentWork_ = 0;
};

} // namespace facilitycover
