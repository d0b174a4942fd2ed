#include "search/search.h"

#include "search/polish.h"
#include "search/starts.h"
#include "search/walker.h"

namespace facilitycover {
namespace {

/// How far below the best radius the level lies. Deep levels see the broad shape, shallow ones the detail.
/// Windows alone cannot change the broad shape later, so with them the first level is deeper.
constexpr double usualFirstDepth = 0.014;
constexpr double windowsFirstDepth = 0.025;
constexpr double lastDepth = 0.004;
/// Shares of the budget. Walking gets what the other stages leave.
constexpr double sprintShare = 0.04;
constexpr double startsShare = 0.22;
constexpr double closingShare = 0.04;
/// Of each epoch. A small layout has no parts that are independent enough to be spliced.
constexpr double spliceShare = 0.15;
constexpr int fewestSitesForSplicing = 15;
/// The share of the walkers that still differ after the last epoch.
constexpr double lastDiversity = 0.5;
/// Of the radius. A search that gains less after its first epoch is followed by a fresh one.
constexpr double leastHeadway = 1e-4;

/// Shares a budget out among walkers, and breeds from the best of them.
class Search {
public:
    Search(const Problem& problem, int count, double work, double goal, Random random, Run& run)
        : problem_(problem), count_(count), budget_(work), goal_(goal), random_(random), run_(run) {}

    Searched run(const std::vector<Layout>& given) {
        run_.expectWork(budget_);
        open(given);
        sprint();
        const int width = affordableWidth();
        sampleStarts(width);
        const int epochs =
            width > 1 ? 10 : static_cast<int>(std::clamp(budget_ / (800.0 * count_), 3.0, 40.0));
        for (int epoch = 0; epoch < epochs && !isOver(); ++epoch) {
            earlyRadius_ = epoch == 1 ? best_.radius : earlyRadius_;
            const double depth = firstDepth() * std::pow(lastDepth / firstDepth(), epoch / (epochs - 1.0));
            const double work = ((1 - closingShare) * budget_ - spent_) / (epochs - epoch);
            const Level level = levelAt(depth);
            walk(level, work, false);
            if (width > 1 && count_ >= fewestSitesForSplicing && epoch + 1 < epochs && !isOver())
                learnFromEachOther(level, spliceShare * work);
            const double survivors = width * std::pow(lastDiversity, (epoch + 1.0) / epochs);
            select(std::max(1, static_cast<int>(std::round(survivors))), width);
        }
        close();
        return {best_, spent_};
    }

    /// Whether the first epoch was as good as all. With so many sites that is seldom the optimum: more often
    /// the walkers were drawn into one regular pattern, which no hop leaves.
    bool wasCaught() {
        return count_ >= fewestSitesForSomeWindows && !isSolo() && !isOver() &&
               best_.radius > earlyRadius_ * (1 - leastHeadway);
    }

private:
    bool isOver() { return best_.radius <= goal_ || run_.outOfTime(); }
    double firstDepth() const {
        return count_ < fewestSitesForOnlyWindows ? usualFirstDepth : windowsFirstDepth;
    }
    bool isSolo() const { return count_ > mostSitesForSeveralWalkers; }

    /// A walker needs work of about the square of the count to get anywhere. An even number of them keeps two
    /// cores busy.
    int affordableWidth() const {
        return isSolo() ? 1
                        : 2 * static_cast<int>(std::clamp(budget_ / (180 * square(count_ + 5)), 1.0, 8.0));
    }

    /// Gives each walker a turn, and takes note of what they found.
    void takeTurns(const std::function<void(int, Turn&)>& task) {
        const Random shared(random_.next());
        std::vector<double> work(walkers_.size());
        run_.forEach(sizeOf(walkers_), [&](int k) {
            Surveyor surveyor(problem_, run_);
            Turn turn(walkers_[k], surveyor, count_, best_.radius, goal_, shared.fork(k));
            task(k, turn);
            work[k] = surveyor.work();
            surveyor.reportWork();
        });
        for (int k = 0; k < sizeOf(walkers_); ++k) {
            spent_ += work[k];
            if (walkers_[k].best.radius < best_.radius)
                best_ = walkers_[k].best;
        }
    }

    /// Finds a first radius, from which levels can be set.
    void open(std::vector<Layout> given) {
        const int fresh = std::max(0, 2 - sizeOf(given));
        // Fewer sites are shared out among islands by hopping.
        if (count_ >= fewestSitesForSomeWindows && given.empty()) {
            if (std::optional<Layout> start = islandStart(problem_, count_, random_, run_))
                given.push_back(std::move(*start));
        }
        for (const Layout& layout : given)
            best_ = layout.radius < best_.radius ? layout : best_;
        if (best_.radius <= goal_)
            return;
        walkers_.resize(given.size() + fresh);
        takeTurns([&](int k, Turn& turn) { turn.open(k < sizeOf(given) ? &given[k] : nullptr); });
    }

    /// A short walk that gives a good cover early, and a radius for spacing the starts.
    void sprint() {
        if (isOver())
            return;
        const std::vector<Walker> opened = walkers_;
        if (isSolo())
            select(1, 1);
        for (int k = 0; k < 2 && !isOver(); ++k)
            walk(levelAt(firstDepth()), std::min(300.0 * count_, sprintShare * budget_), true);
        walkers_ = opened;
    }

    /// Relaxes many fresh starts, and keeps the least strained as the walkers.
    void sampleStarts(int width) {
        const int batches = 2;
        const int tasks = std::max(2, width);
        const double each = startsShare * budget_ / (batches * tasks);
        for (int batch = 0; batch < batches && !isOver(); ++batch) {
            const double radius = reference(firstDepth());
            const Level level = Level::below(radius, firstDepth());
            const int known = sizeOf(walkers_);
            walkers_.resize(known + tasks);
            takeTurns([&](int k, Turn& turn) {
                if (k < known)
                    turn.stay(level);
                else
                    turn.sampleStarts(radius, level, each);
            });
            select(width, width);
        }
    }

    void walk(Level level, double work, bool greedy) {
        const double each = work / sizeOf(walkers_);
        takeTurns([&](int, Turn& turn) { turn.walk(level, each, greedy); });
    }

    void learnFromEachOther(Level level, double work) {
        std::vector<Strained> states; // copies, since the walkers move on while others read them
        for (const Walker& walker : walkers_)
            states.push_back(walker.state);
        takeTurns([&](int k, Turn& turn) {
            std::vector<const Strained*> others;
            for (int other = 0; other < sizeOf(states); ++other) {
                if (other != k)
                    others.push_back(&states[other]);
            }
            turn.learnFrom(others, level, work / sizeOf(states));
        });
    }

    /// Keeps the least strained distinct walkers, and fills the width with copies of them.
    void select(int survivors, int width) {
        std::stable_sort(walkers_.begin(), walkers_.end(),
                         [](const Walker& a, const Walker& b) { return a.state.strain < b.state.strain; });
        const auto alike = [](const Walker& a, const Walker& b) {
            return sameBasin(a.state.strain, b.state.strain);
        };
        walkers_.erase(std::unique(walkers_.begin(), walkers_.end(), alike), walkers_.end());
        walkers_.resize(std::min(survivors, sizeOf(walkers_)));
        for (int k = 0; sizeOf(walkers_) < width; ++k)
            walkers_.push_back(Walker(walkers_[k]));
    }

    /// The radius from which levels are set. With many sites a few flaws hold the best radius far above what
    /// the rest of the layout could reach, and a level set from it would feel only those.
    double reference(double depth) const {
        double radius = best_.radius;
        for (const Walker& walker : walkers_)
            radius = std::min(radius, walker.state.estimate * (1 + 0.3 * depth));
        return std::max(radius, best_.radius * (1 - 0.5 * depth));
    }

    Level levelAt(double depth) const { return Level::below(reference(depth), depth); }

    /// Polishes the best layout fully; with many sites, for as long as a step is worth its cost.
    void close() {
        if (run_.outOfTime())
            return;
        Surveyor surveyor(problem_, run_);
        best_ = polish(surveyor, Patch::whole(problem_, best_.sites, 1.01 * best_.radius),
                       {isSolo() ? 20 : 60, isSolo() ? 3e-8 * count_ : 1e-11, infinity, false});
        spent_ += surveyor.work();
    }

    const Problem& problem_;
    const int count_;
    const double budget_;
    const double goal_;
    Random random_;
    Run& run_;
    std::vector<Walker> walkers_;
    Layout best_;
    double earlyRadius_ = infinity;
    double spent_ = 0;
};

} // namespace

Searched searchCover(const Problem& problem, int count, double work, const std::vector<Layout>& given,
                     double goal, Random random, Run& run) {
    Search search(problem, count, work, goal, random, run);
    const Searched first = search.run(given);
    if (!given.empty() || goal > 0 || !search.wasCaught())
        return first;
    const Searched second = Search(problem, count, work, goal, random.fork(1), run).run({});
    return {second.layout.radius < first.layout.radius ? second.layout : first.layout,
            first.work + second.work};
}

} // namespace facilitycover
