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

Assignment filledTo(const Clientele& clientele, double most, int mostSites, Random& random, Run& run) {
    Allowance any(infinity, run);
    // By then each customer has had a site of its own.
    mostSites = std::min(mostSites, 3 * clientele.size() + 10);
    Assignment now = clientele.assign({}, any);
    while ((now.loss > most || (clientele.turnsWaryOf(now, any) && now.loss > most)) &&
           sizeOf(now.sites) < mostSites) {
        const int count = std::min(mostSites, sizeOf(now.sites) * 4 / 3 + 1);
        now = filled(clientele, std::move(now.sites), count, {}, random, any);
    }
    return now;
}

Fewest fewestForLoss(Allocator& allocator, Allocation start, double most, double share, Run& run) {
    Fewest fewest{std::move(start), 1};
    // Trials close in on the count, each guided by what a site was worth in the last.
    Allocation& best = fewest.allocation;
    Allocation last = best;
    int failed = 0, steps = 0;
    const auto attempt = [&](int count, double part) {
        run.beginStage(steps / (steps + 6.0), (steps + 1) / (steps + 7.0));
        ++steps;
        last = allocator.allocate(count, last.sites, share * part);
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
