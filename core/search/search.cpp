#include "search/search.h"
#include "search/tune.h"
#include <cstdio>

#include "search/hopper.h"
#include "search/polish.h"
#include "search/starts.h"
#include "search/windows.h"

namespace facilitycover {
namespace {

/// One line of descent: where it is, and the best that it has polished.
struct Walker {
    Strained state;
    Layout best;
    double work = 0;
};

class Search {
public:
    Search(const Problem& problem, int count, double work, double goal, Random random, Run& run)
        : problem_(problem), count_(count), budget_(work), goal_(goal), random_(random), run_(run) {}

    Searched run(const std::vector<Layout>& given) {
        open(given);
        log("open");
        if (TUNE(ONLY, 0) > 0)
            return {best_, spent_};
        sprint();
        log("sprint");
        const int width = count_ > TUNE(SOLO, 400)
                              ? 1
                              : 2 * static_cast<int>(std::clamp(budget_ / (TUNE(WIDTH, 220) * square(count_ + 5)),
                                                                1.0, TUNE(MAXW, 8)));
        sampleStarts(width);
        log("starts");
        const int epochs = width > 1 ? 10 : static_cast<int>(std::clamp(budget_ / (TUNE(EPW, 1200) * count_), 3.0, 40.0));
        for (int epoch = 0; epoch < epochs && !isOver(); ++epoch) {
            walk(depthAt(epoch / (epochs - 1.0)), (0.96 * budget_ - spent_) / (epochs - epoch));
            select(std::max(1, static_cast<int>(
                                   std::round(width * std::pow(TUNE(SURV, 0.5), (epoch + 1.0) / epochs)))),
                   width);
            log("epoch");
        }
        close();
        log("close");
        return {best_, spent_};
    }

private:
    void log(const char* what) {
        if (TUNE(V, 0) == 0)
            return;
        fprintf(stderr, "%s spent %.2f best %.6f |", what, spent_ / 1e6,
                problem_.frame().toLength(best_.radius));
        for (auto& w : walkers_)
            fprintf(stderr, " %.3g/%.2f/%.2f", w.state.strain * 1e3,
                    100 * (w.state.estimate / best_.radius - 1), 100 * (w.best.radius / best_.radius - 1));
        if (!walkers_.empty()) { double off=0; for (auto& s: walkers_[0].state.patch.sites) off=std::max(off,distance(s,problem_.siting.project(s))); fprintf(stderr, " peak %.2f off %.2f\n", 100*(walkers_[0].state.survey.peak/best_.radius-1), 100*off/best_.radius);}
    }
    bool isOver() { return best_.radius <= goal_ || run_.outOfTime(); }

    /// How far below the best radius the level lies. Deep levels see the broad shape, shallow ones the
    /// detail.
    double depthAt(double progress) const {
        const double scale = std::pow(count_ / 100.0, -TUNE(DPOW, 0));
        return scale * TUNE(D0, 0.025) * std::pow(TUNE(D1, 0.004) / TUNE(D0, 0.025), progress);
    }

    /// Runs a task for each walker, and takes note of what they found.
    void inParallel(std::vector<Walker>& walkers, const std::function<void(int, Surveyor&, Random&)>& task) {
        const Random shared(random_.next());
        run_.forEach(sizeOf(walkers), [&](int k) {
            Surveyor surveyor(problem_, run_);
            Random own = shared.fork(k);
            task(k, surveyor, own);
            walkers[k].work = surveyor.work();
        });
        for (const Walker& walker : walkers) {
            spent_ += walker.work;
            if (walker.best.radius < best_.radius)
                best_ = walker.best;
        }
        run_.advance(spent_ / budget_);
    }

    void polishInto(Walker& walker, Surveyor& surveyor, const Patch& patch, double toBeat, int steps) {
        Layout polished = polish(surveyor, patch, {steps, TUNE(PREC, 2e-5), toBeat, false});
        if (polished.radius < walker.best.radius) {
            walker.best = std::move(polished);
            run_.announce(count_, problem_.frame().toLength(walker.best.radius));
        }
    }

    /// Finds a first radius, from which levels can be set.
    void open(const std::vector<Layout>& given) {
        for (const Layout& layout : given)
            best_ = layout.radius < best_.radius ? layout : best_;
        if (best_.radius <= goal_)
            return;
        walkers_.resize(std::max(2, sizeOf(given)));
        inParallel(walkers_, [&](int k, Surveyor& surveyor, Random& random) {
            Strained& state = walkers_[k].state;
            state.patch = k < sizeOf(given) ? Patch::whole(problem_, given[k].sites, 1.01 * given[k].radius)
                                            : freshStart(surveyor, count_, 0, random);
            Relaxer relaxer(surveyor);
            surveyor.survey(state.patch, state.patch.watchedCount, Detail::reaches(1e-3 / std::sqrt(count_)),
                            state.survey);
            double radius = state.survey.peak;
            for (int round = 0; round < 12 && !run_.outOfTime(); ++round) {
                const Level level = Level::below(radius, round == 0 && k >= sizeOf(given) ? 0.1 : 0.04);
                relaxer.relax(state, level);
                const double reached = std::min(std::max(state.estimate, 0.8 * level.radius), 1.02 * radius);
                const bool settled = reached > 0.985 * radius;
                radius = reached > level.radius * 1.003 ? reached : 0.95 * reached;
                if (settled)
                    break;
            }
            polishInto(walkers_[k], surveyor, state.patch, infinity, TUNE(OPS, 8));
        });
    }

    /// Relaxes many fresh starts, and keeps the least strained as the walkers.
    void sampleStarts(int width) {
        const int batches = 2;
        const int tasks = std::max(2, width);
        const double each = TUNE(PSTART, 0.15) * budget_ / (batches * tasks);
        for (int batch = 0; batch < batches && !isOver(); ++batch) {
            const double radius = reference(depthAt(0));
            const Level level = Level::below(radius, depthAt(0));
            const int known = sizeOf(walkers_);
            walkers_.resize(known + tasks);
            inParallel(walkers_, [&](int k, Surveyor& surveyor, Random& random) {
                Walker& walker = walkers_[k];
                Relaxer relaxer(surveyor);
                if (k < known) {
                    relaxer.relax(walker.state, level);
                    return;
                }
                do {
                    Strained start{freshStart(surveyor, count_, radius, random), {}};
                    relaxer.relax(start, level, walker.state.strain);
                    if (start.strain < walker.state.strain)
                        walker.state = std::move(start);
                } while (surveyor.work() < each && !run_.outOfTime());
                if (walker.state.estimate < radius && count_ <= 400)
                    polishInto(walker, surveyor, walker.state.patch, radius, 10);
            });
            select(width, width);
        }
    }

    /// Keeps the most promising distinct walkers, and fills the width with copies of them.
    void select(int survivors, int width) {
        const auto merit = [&](const Walker& walker) {
            return TUNE(MERIT, 0) == 0
                       ? walker.state.strain
                       : std::min(walker.best.radius, walker.state.estimate * (1 + TUNE(MERIT, 0)));
        };
        std::stable_sort(walkers_.begin(), walkers_.end(),
                         [&](const Walker& a, const Walker& b) { return merit(a) < merit(b); });
        const auto alike = [](const Walker& a, const Walker& b) {
            return std::abs(a.state.strain - b.state.strain) < TUNE(ALIKE, 0.003) * a.state.strain;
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
            radius = std::min(radius, walker.state.estimate * (1 + TUNE(REF, 0.3) * depth));
return std::max(radius, best_.radius * (1 - TUNE(RMAX, 0.5) * depth));
    }

    /// A short walk that gives a good cover early, and a radius for spacing the starts.
    void sprint() {
        if (isOver())
            return;
        const std::vector<Walker> opened = walkers_;
        if (count_ > TUNE(SOLO, 400))
            select(1, 1);
        for (int k = 0; k < 2 && !isOver(); ++k)
            walk(depthAt(0), std::min(TUNE(SPRINT, 300) * count_, 0.04 * budget_), true);
        walkers_ = opened;
    }

    void walk(double depth, double work, bool greedy = false) {
        const double each = work / sizeOf(walkers_);
        const Level level = Level::below(reference(depth), depth);
        depth_ = depth;
        inParallel(walkers_, [&](int k, Surveyor& surveyor, Random& random) {
            if (count_ > TUNE(WMIN, 150) ||
                (count_ > TUNE(WMIX, 40) && (greedy || random.chance(TUNE(PWIN, 0.5)))))
                walkInWindows(walkers_[k], surveyor, level, each, random);
            else
                walkWhole(walkers_[k], surveyor, level, each, random);
        });
    }

    void walkWhole(Walker& walker, Surveyor& surveyor, Level level, double work, Random& random) {
        Relaxer relaxer(surveyor);
        Strained state = walker.state;
        relaxer.relax(state, level);
        walker.state = state;
        Hopper hopper(surveyor, relaxer, state, level, random);
        std::vector<double> polished;
        double polishWork = 0;
const double warmth = TUNE(TEMP, 2) * std::pow(count_ / 20.0, -TUNE(TPOW, 1.8)) * std::exp(TUNE(TSPR, 1.2) * random.uniform(-1, 1));
        const auto record = [&] { return std::min(best_.radius, walker.best.radius); };
        const auto consider = [&](const Strained& candidate) {
            const auto same = [&](double strain) {
                return std::abs(strain - candidate.strain) < 0.003 * strain;
            };
            if (candidate.estimate > record() * (1 + TUNE(PMARG, 0)) ||
                std::any_of(polished.begin(), polished.end(), same))
                return;
            polished.push_back(candidate.strain);
            const double before = surveyor.work();
            // A shallower level is a cheap look at what polishing would give.
            Strained closer = candidate;
            relaxer.relax(closer, Level::below(record(), TUNE(DCLOSE, 0.3) * depth_));
            if (closer.estimate < record() * (1 + TUNE(PMARG2, 0)))
                polishInto(walker, surveyor, closer.patch, record(), TUNE(PSTEPS, 12));
            polishWork += surveyor.work() - before;
        };
        while (surveyor.work() < work && state.strain > 0 && walker.best.radius > goal_ &&
               !run_.outOfTime()) {
            const double temperature = warmth * walker.state.strain;
            if (!hopper.hop(-temperature * std::log(1 - random.uniform())))
                continue;
            if (state.strain < walker.state.strain)
                walker.state = state;
            if (polishWork < TUNE(PSHARE, 0.15) * surveyor.work())
                consider(state);
        }
        consider(walker.state);
    }

    void walkInWindows(Walker& walker, Surveyor& surveyor, Level level, double work, Random& random) {
        Relaxer relaxer(surveyor);
        Strained& state = walker.state;
        const double start = spent_;
        relaxer.relax(state, level);
        for (int round = 1; surveyor.work() < work && state.strain > 0 && !run_.outOfTime(); ++round) {
            hopInWindows(surveyor, state, level, work / 2, random);
            if (round % static_cast<int>(TUNE(WREL, 8)) == 0)
                relaxer.relax(state, level);
            if (walkers_.size() == 1)
                run_.advance((start + surveyor.work()) / budget_);
        }
        relaxer.relax(state, level);
        Strained closer = state;
        const double depth = depth_;
        relaxer.relax(closer,
                      Level::below(std::min(best_.radius, state.estimate * (1 + 0.2 * depth)), 0.3 * depth));
        if (closer.estimate < best_.radius)
            polishInto(walker, surveyor, closer.patch, best_.radius, count_ > 400 ? TUNE(BIGP, 4) : 12);
    }

    /// Polishes the best layout fully.
    void close() {
        Surveyor surveyor(problem_, run_);
        Layout polished = polish(surveyor, Patch::whole(problem_, best_.sites, 1.01 * best_.radius),
                                 {count_ > 400 ? 20 : 60, 1e-11, infinity, false});
        spent_ += surveyor.work();
        best_ = std::move(polished);
    }

    const Problem& problem_;
    const int count_;
    const double budget_;
    const double goal_;
    Random random_;
    Run& run_;
    std::vector<Walker> walkers_;
    Layout best_;
    double spent_ = 0;
    double depth_ = 0;
};

} // namespace

Searched searchCover(const Problem& problem, int count, double work, const std::vector<Layout>& given,
                     double goal, Random random, Run& run) {
    return Search(problem, count, work * TUNE(WORK, 1), goal, random, run).run(given);
}

} // namespace facilitycover
