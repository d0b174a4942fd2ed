#include "base/run.h"

#include "base/cancellation.h"

#include <algorithm>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace facilitycover {
namespace {

/// Finer steps would only flood the caller.
constexpr double smallestAdvance = 0.001;

} // namespace

Run::Run(Options options)
    : options_(std::move(options)),
      threads_(options_.threads > 0 ? options_.threads
                                    : static_cast<int>(std::thread::hardware_concurrency())) {}

void Run::poll() const {
    checkCancelled(options_.cancelled);
}

double Run::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

bool Run::outOfTime() {
    poll();
    if (options_.timeLimit > 0 && seconds() >= options_.timeLimit)
        timedOut_ = true;
    return timedOut_;
}

void Run::forEach(int count, const std::function<void(int)>& task) {
    if (threads_ <= 1 || count <= 1 || forked_.exchange(true)) {
        for (int k = 0; k < count; ++k)
            task(k);
        return;
    }
    std::atomic<int> next{0};
    std::mutex failureMutex;
    std::exception_ptr failure;
    const auto work = [&] {
        try {
            for (int k = next++; k < count; k = next++)
                task(k);
        } catch (...) {
            next = count;
            const std::lock_guard lock(failureMutex);
            failure = std::current_exception();
        }
    };
    std::vector<std::thread> others;
    others.reserve(std::min(threads_, count));
    for (int k = 1; k < std::min(threads_, count); ++k) {
        try {
            others.emplace_back(work);
        } catch (const std::system_error&) {
            break; // fewer threads give the same answer
        }
    }
    work();
    for (std::thread& thread : others)
        thread.join();
    forked_ = false;
    if (failure)
        std::rethrow_exception(failure);
}

void Run::beginStage(double from, double to) {
    {
        const std::lock_guard lock(progressMutex_);
        stageFrom_ = from;
        stageTo_ = to;
        expectedWork_ = 0;
    }
    advance(0);
}

void Run::advance(double fraction) {
    const std::lock_guard lock(progressMutex_);
    const double overall =
        std::min(1.0, stageFrom_ + (stageTo_ - stageFrom_) * std::clamp(fraction, 0.0, 1.0));
    if (overall <= progress_.fraction || (overall < progress_.fraction + smallestAdvance && overall < 1))
        return;
    progress_.fraction = overall;
    if (options_.progress)
        options_.progress(progress_);
}

void Run::expectWork(double work) {
    const std::lock_guard lock(progressMutex_);
    expectedWork_ = work;
    spentWork_ = 0;
}

void Run::spendWork(double work) {
    std::unique_lock lock(progressMutex_);
    spentWork_ += work;
    const double fraction = expectedWork_ > 0 ? spentWork_ / expectedWork_ : 0;
    lock.unlock();
    advance(fraction);
}

void Run::announce(int count, double radius) {
    const std::lock_guard lock(progressMutex_);
    if (count == progress_.count && progress_.radius > 0 && radius >= progress_.radius)
        return;
    progress_.count = count;
    progress_.radius = radius;
    if (options_.progress)
        options_.progress(progress_);
}

} // namespace facilitycover
