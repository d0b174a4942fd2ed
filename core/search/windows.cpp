#include "search/windows.h"

#include "search/hopper.h"

#include <utility>

namespace facilitycover {
namespace {

/// In levels: how far around its free sites a window watches, and how far apart two windows stay.
constexpr double watchedRange = 3.4;
constexpr double boundingRange = 6;
constexpr double windowGap = 3;
/// The free sites of an average window, and the work after which fresh windows gain more.
constexpr double windowSize = 20;
constexpr double windowWork = 4000;

struct Window {
    Vec3 focus;
    std::vector<int> members; ///< for each site of the patch, its index in the whole
    Patch patch;
    double work = 0;
};

class WindowChooser {
public:
    WindowChooser(Surveyor& surveyor, const Strained& state, Level level, Random& random)
        : surveyor_(surveyor), whole_(state.patch), level_(level), random_(random), tree_(whole_.sites),
          freeTree_({whole_.sites.begin(), whole_.sites.begin() + whole_.freeCount}),
          claimed_(whole_.sites.size()), memberOf_(whole_.sites.size(), -1) {
        TermValue corner;
        for (const Term& term : state.survey.terms) {
            if (term.evaluate(surveyor.problem().frame(), whole_.sites, square(level.radius), corner)) {
                const double heat = level.strainAt(corner.value) / square(level.knee());
                // Sorting by this draws the corners without replacement, in proportion to their heat.
                hot_.emplace_back(-std::log(1 - random.uniform()) / (heat + 1e-9), corner.pivot);
            }
        }
        std::stable_sort(hot_.begin(), hot_.end(),
                         [](const auto& a, const auto& b) { return a.first < b.first; });
        surveyor.charge(0.3 * sizeOf(whole_.sites));
    }

    std::vector<Window> choose() {
        std::vector<Window> windows;
        const int tries = std::min(sizeOf(hot_), whole_.freeCount / 20 + 1);
        for (int k = 0; k < tries; ++k) {
            // A second group around a spare site lets that site move across the region.
            const bool paired = random_.chance(0.5);
            const int size = static_cast<int>(random_.uniform(0.6, 1.4) * windowSize * (paired ? 0.7 : 1));
            std::vector<int> free = unclaimedAround(hot_[k].second, size);
            if (free.empty())
                continue;
            if (paired) {
                for (const int site : unclaimedAround(spareSite(), size)) {
                    if (std::find(free.begin(), free.end(), site) == free.end())
                        free.push_back(site);
                }
            }
            windows.push_back(open(hot_[k].second, std::move(free), sizeOf(windows)));
        }
        // Each window gets the same work, so an odd one would leave a core idle.
        if (windows.size() > 2 && windows.size() % 2 == 1)
            windows.pop_back();
        return windows;
    }

private:
    /// Empty when other windows have taken too many of the nearest sites.
    std::vector<int> unclaimedAround(const Vec3& centre, int count) {
        std::vector<int> sites = freeTree_.nearestFew(centre, count);
        surveyor_.charge(0.1 * count);
        const bool centreTaken = claimed_[sites.front()] || claimed_[tree_.nearest(centre).index];
        const auto isFar = [&](int site) {
            return site != sites.front() && distance(whole_.sites[site], centre) > 12 * level_.radius;
        };
        sites.erase(std::remove_if(sites.begin() + 1, sites.end(), isFar), sites.end());
        const std::size_t wanted = sites.size();
        sites.erase(std::remove_if(sites.begin(), sites.end(), [&](int site) { return claimed_[site]; }),
                    sites.end());
        return centreTaken || 4 * sites.size() < 3 * wanted ? std::vector<int>() : sites;
    }

    Vec3 spareSite() {
        int best = 0;
        double least = infinity;
        for (int k = 1 + random_.below(24); k > 0; --k) {
            const int site = random_.below(whole_.freeCount);
            const double loss = surveyor_.lossOf(whole_, tree_, site, level_.radius);
            if (loss < least && !claimed_[site]) {
                least = loss;
                best = site;
            }
        }
        return whole_.sites[best];
    }

    Window open(const Vec3& focus, std::vector<int> members, int number) {
        Positions centres{focus};
        for (const int site : members) {
            centres.push_back(whole_.sites[site]);
            memberOf_[site] = number;
        }
        Patch patch{{}, sizeOf(members), 0, whole_.cap};
        const double scale = std::max(level_.radius, whole_.cap / 1.25);
        for (const double range : {watchedRange, boundingRange}) {
            patch.watchedCount = sizeOf(members);
            const double limit = square(range * scale);
            for (const Vec3& centre : centres) {
                tree_.near(centre, limit, [&](int site, const Vec3&, double squared) {
                    if (squared < square(windowGap * level_.radius))
                        claimed_[site] = true;
                    if (std::exchange(memberOf_[site], number) != number)
                        members.push_back(site);
                });
            }
        }
        for (const int site : members)
            patch.sites.push_back(whole_.sites[site]);
        surveyor_.charge(patch.freeCount);
        return {focus, std::move(members), std::move(patch)};
    }

    Surveyor& surveyor_;
    const Patch& whole_;
    Level level_;
    Random& random_;
    PointTree tree_;
    PointTree freeTree_;
    std::vector<std::pair<double, Vec3>> hot_;
    std::vector<bool> claimed_;
    std::vector<int> memberOf_;
};

} // namespace

void hopInWindows(Surveyor& surveyor, Strained& state, Level level, double work, Random& random) {
    std::vector<Window> windows = WindowChooser(surveyor, state, level, random).choose();
    Run& run = surveyor.run();
    const Random shared(random.next());
    run.forEach(sizeOf(windows), [&](int k) {
        if (run.outOfTime())
            return;
        Window& window = windows[k];
        Random own = shared.fork(k);
        Surveyor local(surveyor.problem(), run);
        Relaxer relaxer(local);
        Strained part{window.patch, {}};
        relaxer.assess(part, level);
        Hopper hopper(local, relaxer, part, level, own);
        hopper.setFocus(window.focus);
        while (local.work() < std::min(windowWork, work / sizeOf(windows)) && part.strain > 0 &&
               !run.outOfTime())
            hopper.hop(0);
        window.patch = std::move(part.patch);
        window.work = local.work();
        local.reportWork();
    });

    Patch& whole = state.patch;
    for (const Window& window : windows) {
        for (int k = 0; k < window.patch.freeCount; ++k)
            whole.sites[window.members[k]] = window.patch.sites[k];
        surveyor.chargeReported(window.work);
    }
    // Two windows may each have counted on the other's sites, so no earlier cap is sure to hold.
    whole.cap = safeCap(surveyor.problem().shape(), whole.sites);
    Relaxer(surveyor).assess(state, level);
}

} // namespace facilitycover
