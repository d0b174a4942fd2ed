#include "allocation/certifying.h"

#include "allocation/tabling.h"
#include "median/pricing.h"
#include "proof/heavy_cones.h"
#include "proof/heavy_discs.h"

#include <atomic>
#include <numeric>

namespace facilitycover {
namespace {

/// The prices' sum once they are lightened, and the positions that made that necessary.
struct Lightened {
    double sum = 0;
    Positions heavy;
};

std::optional<Lightened> lightenedDiscs(const Clientele& clientele, const std::vector<double>& prices,
                                        double rent, double resolution, Random& random,
                                        Allowance& allowance) {
    const Problem& problem = *clientele.costs->openGround();
    const double limit = clientele.limit.value();
    Weighted weighted;
    for (int k = 0; k < clientele.size(); ++k) {
        weighted.witnesses.push_back(clientele.spots[k].at);
        weighted.weights.push_back(clientele.weights[k] * prices[k] / rent);
    }
    // Wider discs only weaken the bound, and narrower ones cannot be searched.
    constexpr double leastRadius = 1e-8;
    const double radius =
        std::max(leastRadius, problem.frame().toChord(limit * clientele.costs->stretch(limit)));
    std::optional<Positions> heavy =
        lightenHeavyDiscs(problem, weighted, radius, resolution, random, allowance);
    if (!heavy)
        return std::nullopt;
    return Lightened{std::accumulate(weighted.weights.begin(), weighted.weights.end(), 0.0) * rent,
                     std::move(*heavy)};
}

std::optional<Lightened> lightenedCones(const Clientele& clientele, const std::vector<double>& prices,
                                        double rent, double resolution, Allowance& allowance) {
    const Problem& problem = *clientele.costs->openGround();
    constexpr double tiny = 1e-9;
    // The true length of a unit of the frame is at least this.
    const double unit = problem.frame().toLength(tiny) / tiny /
                        clientele.costs->stretch(*std::max_element(prices.begin(), prices.end()));
    std::vector<Cone> cones;
    for (int k = 0; k < clientele.size(); ++k)
        cones.push_back({clientele.spots[k].at, clientele.weights[k] * unit, prices[k] / unit});
    std::optional<Positions> heavy =
        lightenHeavyCones(problem, cones, rent / (1 + resolution), resolution, allowance);
    if (!heavy)
        return std::nullopt;
    Lightened result{0, std::move(*heavy)};
    for (const Cone& cone : cones)
        result.sum += cone.weight * cone.reach;
    return result;
}

} // namespace

double meanPriceOf(const Clientele& clientele, Family::Members group, const std::vector<double>& prices) {
    double sum = 0, weight = 0;
    for (const int member : group) {
        sum += clientele.weights[member] * prices[member];
        weight += clientele.weights[member];
    }
    return sum / weight;
}

std::optional<std::vector<double>> earningsOf(const Clientele& clientele, const Family& groups,
                                              const std::vector<double>& prices, const Places& places,
                                              const Finder& finder, Paying paying, Allowance& allowance) {
    constexpr int tasks = 8;
    const double slack = paying == Paying::FromNearest ? places.slack : 0;
    std::vector<std::vector<double>> parts(tasks, std::vector<double>(places.spots.size()));
    std::array<double, tasks> works{};
    std::atomic<bool> isCut = false;
    allowance.run().forEach(tasks, [&](int task) {
        Allowance part(infinity, allowance.run());
        std::vector<Reach> found;
        Spots from;
        for (int group = task; group < groups.size(); group += tasks) {
            if (part.isSpent()) {
                isCut = true;
                return;
            }
            const double price = meanPriceOf(clientele, groups[group], prices);
            double weight = 0;
            from.clear();
            for (const int member : groups[group]) {
                weight += clientele.weights[member];
                if (paying == Paying::FromNearest || from.empty())
                    from.push_back(clientele.spots[member]);
            }
            if (price == 0)
                continue;
            part.spend(finder.near(from, clientele.limit.value_or(price) + slack, found));
            for (const auto& [place, cost] : found)
                parts[task][place] += weight * (clientele.limit ? price : price + slack - cost);
        }
        works[task] = part.spent();
    });
    if (isCut)
        return std::nullopt;
    allowance.spend(sharedWork * std::accumulate(works.begin(), works.end(), 0.0));
    for (int task = 1; task < tasks; ++task)
        std::transform(parts[0].begin(), parts[0].end(), parts[task].begin(), parts[0].begin(),
                       std::plus<>());
    return std::move(parts[0]);
}

std::optional<Audit> auditPlaces(const Clientele& clientele, const std::vector<double>& prices,
                                 const Places& places, const Finder& finder, int count,
                                 Allowance& allowance) {
    const RowSize size =
        rowSizeOf(clientele, clientele.limit ? std::vector(prices.size(), *clientele.limit) : prices, finder,
                  allowance);
    const Family groups =
        clientele.groups(std::max(4.0 * count, allowance.left() / (sharedWork * size.work)));
    std::optional<std::vector<double>> earnings =
        earningsOf(clientele, groups, prices, places, finder, Paying::FromNearest, allowance);
    if (!earnings)
        return std::nullopt;
    Certificate certificate{count, clientele.fixedLoss};
    for (int group = 0; group < groups.size(); ++group) {
        const double price = meanPriceOf(clientele, groups[group], prices);
        for (const int member : groups[group])
            certificate.loss += clientele.weights[member] * std::min(price, clientele.caps[member]);
    }
    // Free ground may take more sites than it has places.
    for (const int place : greatest(*earnings, std::min(count, sizeOf(*earnings)))) {
        certificate.loss -= (*earnings)[place];
        certificate.rent = count > sizeOf(*earnings) ? 0 : (*earnings)[place];
    }
    return Audit{certificate, std::move(*earnings)};
}

std::optional<Audit> auditGround(const Clientele& clientele, const std::vector<double>& prices, double rent,
                                 int count, double slack, Random& random, Allowance& allowance) {
    /// Each pass is so much finer than the last, and takes about as much longer.
    constexpr double refinement = 4;
    std::optional<Audit> best;
    double lastWork = 0;
    // The first pass may take what it needs, within reason, or there would be no bound at all.
    const double firstWork = std::max(allowance.left(), 1e6 + 15.0 * clientele.size());
    for (double resolution = 0.04; rent > 0 && (!best || allowance.left() > refinement * lastWork);
         resolution /= refinement) {
        const double wider = rent * (1 + resolution / 2);
        Allowance pass(best ? allowance.left() : firstWork, allowance.run());
        const std::optional<Lightened> light =
            clientele.limit ? lightenedDiscs(clientele, prices, rent, resolution, random, pass)
                            : lightenedCones(clientele, prices, wider, resolution, pass);
        allowance.spend(lastWork = pass.spent());
        if (!light)
            break;
        const double most = clientele.limit ? rent : wider;
        const Certificate certificate{count, clientele.fixedLoss + light->sum - count * most, most};
        if (!best || certificate.loss > best->certificate.loss) {
            best = Audit{certificate};
            for (const Vec3& at : light->heavy)
                best->finds.push_back({-1, -1, 0, 0, clientele.costs->openGround()->siting.project(at)});
        }
        if (resolution * count * rent < slack || resolution < 1e-5)
            break;
    }
    return best;
}

} // namespace facilitycover
