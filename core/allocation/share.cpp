#include "allocation/share.h"

#include "allocation/filling.h"

namespace facilitycover {
namespace {

/// Of one search's work, for a count that is only tried, and for the last one.
constexpr double trialShare = 0.08;
constexpr double fullShare = 0.5;
constexpr int mostFullSearches = 3;

/// The least count that a certificate leaves possible.
int leastCountBy(const Certificate& certificate, double most) {
    constexpr double rounding = 1e-9;
    const double excess = certificate.loss - most - rounding;
    if (certificate.rent <= 0)
        return excess > 0 ? certificate.count + 1 : 0;
    return static_cast<int>(
        std::clamp(std::ceil(certificate.count + excess / certificate.rent), 0.0, 1.0 * maxSites));
}

} // namespace

std::optional<Fewest> fewestForLoss(const Clientele& clientele, double most, int mostSites, Random random,
                                    Run& run) {
    Allowance any(infinity, run);
    Assignment start = clientele.assign({}, any);
    if (start.loss <= most)
        return Fewest{{{}, start.loss, {0, start.loss, 0}}};
    while (start.loss > most && sizeOf(start.sites) < mostSites) {
        const int count = std::min(mostSites, sizeOf(start.sites) * 4 / 3 + 1);
        start = filled(clientele, std::move(start.sites), count, {}, random, any);
    }
    if (start.loss > most)
        return std::nullopt;
    Allocator allocator(clientele, sizeOf(start.sites), {}, random.fork(0), run);
    Fewest fewest{{start.sites, start.loss, {}}, 1};

    // Trials close in on the count, each guided by what a site was worth in the last.
    Allocation& best = fewest.allocation;
    Allocation last = best;
    int failed = 0, steps = 0;
    const auto attempt = [&](int count, double share) {
        run.beginStage(steps / (steps + 6.0), (steps + 1) / (steps + 7.0));
        ++steps;
        last = allocator.allocate(count, last.sites, share);
        fewest.leastCount = std::max(fewest.leastCount, leastCountBy(last.certificate, most));
        if (last.loss <= most)
            best = last;
        failed = std::max({failed, last.loss <= most ? 0 : count, fewest.leastCount - 1});
        return last.loss <= most;
    };
    while (failed + 1 < sizeOf(best.sites) && !run.outOfTime()) {
        const double rent = last.certificate.rent;
        const double guess = rent > 0 && steps < 8 ? std::ceil(sizeOf(last.sites) + (last.loss - most) / rent)
                                                   : (failed + sizeOf(best.sites)) / 2.0;
        attempt(static_cast<int>(std::clamp(guess, failed + 1.0, sizeOf(best.sites) - 1.0)), trialShare);
    }
    for (int k = 0; k < mostFullSearches && fewest.leastCount < sizeOf(best.sites) && !run.outOfTime(); ++k) {
        if (!attempt(sizeOf(best.sites) - 1, fullShare))
            break;
    }
    // Of all layouts with so few sites, the one that serves most.
    last = best;
    attempt(sizeOf(best.sites), fullShare);
    return fewest;
}

} // namespace facilitycover
