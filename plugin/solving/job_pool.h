#pragma once

#include "solving/job.h"
#include "support/run_log.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <limits>
#include <mutex>
#include <thread>

namespace facilitycover::plugin {

/// Covers regions in parallel and hands back their outcomes in the order in which they were added. Only the
/// solving happens on other threads: QGIS's feedback and sinks stay with the thread that owns the pool.
class JobPool {
public:
    using Deliver = std::function<void(Outcome)>;

    /// For `expectedJobs` when there are likely to be more than threads.
    static constexpr std::size_t manyJobs = std::numeric_limits<std::size_t>::max();

    /// `expectedJobs` decides how the threads are shared between regions and within them.
    JobPool(const Question& question, const Settings& settings, Wanted wanted, std::size_t expectedJobs,
            RunLog& log, Deliver deliver);
    /// Abandons whatever is unfinished.
    ~JobPool();
    JobPool(const JobPool&) = delete;
    JobPool& operator=(const JobPool&) = delete;

    /// `share` is the job's part of the whole run's progress. Waits while enough work is queued already, and
    /// meanwhile delivers outcomes and shows progress. Throws Cancelled, as finish() does.
    void add(Job job, double share);
    void finish();

private:
    struct Slot {
        Job job;
        double share = 0;
        Progress progress;
        std::optional<Outcome> outcome;
    };

    void work();
    void serveUntil(const std::function<bool()>& done);
    void showProgress(double fraction, const Progress& best, Unit unit);

    const Question& question_;
    const Settings& settings_;
    const Wanted wanted_;
    RunLog& log_;
    Deliver deliver_;
    const bool singleJob_;
    int threadsPerJob_ = 1;

    std::mutex mutex_;
    std::condition_variable workWaits_;
    std::condition_variable workDone_;
    std::deque<Slot> slots_;  ///< not yet delivered
    std::size_t started_ = 0; ///< how many of the slots a worker has taken
    std::atomic<bool> stopping_ = false;
    std::vector<std::thread> workers_;

    const double startPercent_; ///< where reading has left the progress bar
    double deliveredShare_ = 0;
    QString shownText_;
    std::chrono::steady_clock::time_point shownAt_;
};

} // namespace facilitycover::plugin
