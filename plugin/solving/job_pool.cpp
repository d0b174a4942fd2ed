#include "solving/job_pool.h"

#include "solving/question.h"

#include <algorithm>

namespace facilitycover::plugin {
namespace {

constexpr std::chrono::milliseconds pollInterval(100);
/// QGIS adds each progress text to the log.
constexpr std::chrono::seconds textInterval(1);
/// How many outcomes may wait behind a slow region, which bounds the memory that a folder takes.
constexpr std::size_t maxWaitingOutcomes = 1000;

} // namespace

JobPool::JobPool(const Question& question, const Settings& settings, Wanted wanted, std::size_t expectedJobs,
                 RunLog& log, Deliver deliver)
    : question_(question), settings_(settings), wanted_(std::move(wanted)), log_(log),
      deliver_(std::move(deliver)), singleJob_(expectedJobs == 1), startPercent_(log.startSearching()) {
    const auto threads = static_cast<std::size_t>(settings.search.threads);
    const std::size_t workers = std::clamp<std::size_t>(expectedJobs, 1, threads);
    threadsPerJob_ = static_cast<int>(threads / workers);
    try {
        while (workers_.size() < workers)
            workers_.emplace_back([this] { work(); });
    } catch (const std::system_error&) {
        // The answers are the same on fewer threads.
        if (workers_.empty())
            throw;
    }
}

JobPool::~JobPool() {
    {
        const std::lock_guard lock(mutex_);
        stopping_ = true;
    }
    workWaits_.notify_all();
    for (std::thread& worker : workers_)
        worker.join();
}

void JobPool::add(Job job, double share) {
    {
        const std::lock_guard lock(mutex_);
        slots_.push_back({std::move(job), share, {}, {}});
    }
    workWaits_.notify_one();
    serveUntil([this] {
        return slots_.size() - started_ <= 2 * workers_.size() && slots_.size() < maxWaitingOutcomes;
    });
}

void JobPool::finish() {
    serveUntil([this] { return slots_.empty(); });
}

void JobPool::work() {
    std::unique_lock lock(mutex_);
    while (true) {
        workWaits_.wait(lock, [this] { return stopping_ || started_ < slots_.size(); });
        if (stopping_)
            return;
        // A deque's elements stay where they are while its ends change.
        Slot& slot = slots_[started_++];
        Job job = slot.job;
        slot.job.region = {};
        lock.unlock();

        Options options = settings_.search;
        options.threads = threadsPerJob_;
        options.cancelled = [this] { return stopping_ || log_.isCancelled(); };
        options.progress = [this, &slot](const Progress& progress) {
            const std::lock_guard progressLock(mutex_);
            const double reached = slot.progress.fraction;
            slot.progress = progress;
            // A step that starts again by another way takes nothing back.
            slot.progress.fraction = std::max(reached, progress.fraction);
        };
        try {
            Outcome outcome = solve(std::move(job), question_, settings_, wanted_, options);
            lock.lock();
            slot.outcome = std::move(outcome);
            slot.progress.fraction = 1;
        } catch (const Cancelled&) {
            return;
        }
        workDone_.notify_one();
    }
}

void JobPool::serveUntil(const std::function<bool()>& done) {
    std::unique_lock lock(mutex_);
    while (true) {
        log_.throwIfCancelled();
        if (!slots_.empty() && slots_.front().outcome) {
            Slot slot = std::move(slots_.front());
            slots_.pop_front();
            --started_;
            deliveredShare_ += slot.share;
            lock.unlock();
            if (slot.outcome)
                deliver_(std::move(*slot.outcome));
            lock.lock();
            continue;
        }
        if (done())
            return;
        workDone_.wait_for(lock, pollInterval);

        double fraction = deliveredShare_;
        for (const Slot& slot : slots_)
            fraction += slot.share * slot.progress.fraction;
        const Progress best = slots_.front().progress;
        const Unit unit = slots_.front().job.setting->unit();
        lock.unlock();
        showProgress(fraction, best, unit);
        lock.lock();
    }
}

void JobPool::showProgress(double fraction, const Progress& best, Unit unit) {
    log_.feedback().setProgress(startPercent_ + (RunLog::writingPercent - startPercent_) * fraction);
    const auto now = std::chrono::steady_clock::now();
    if (!singleJob_ || now - shownAt_ < textInterval)
        return;
    const QString text = question_.progressText(best, unit);
    if (text.isEmpty() || text == shownText_)
        return;
    shownText_ = text;
    shownAt_ = now;
    log_.feedback().setProgressText(text);
}

} // namespace facilitycover::plugin
