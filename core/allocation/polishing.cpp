#include "allocation/polishing.h"

#include "allocation/tabling.h"
#include "allocation/weber.h"
#include "median/median.h"
#include "problem/problem.h"

#include <numeric>
#include <set>

namespace facilitycover {
namespace {

constexpr double mostCustomers = 120'000;
constexpr int neighbourCount = 20;
/// What a trip of the whole limit loses, beside the 1 of a trip beyond it.
constexpr double tripLoss = 1e-7;

} // namespace

Polisher::Polisher(const Clientele& clientele, const Spots& places)
    : all_(clientele), fine_(clientele.merged(clientele.groups(mostCustomers))), places_(places),
      tree_(positionsOf(places)), finder_(clientele.costs->finderOf(fine_.spots, Sought::Customers)) {}

double Polisher::lossAt(double cost) const {
    return fine_.limit && cost <= *fine_.limit ? tripLoss * cost / *fine_.limit : fine_.lossAt(cost);
}

double Polisher::lossOf(const Assignment& assignment) const {
    double loss = 0;
    for (int k = 0; k < fine_.size(); ++k)
        loss += fine_.weights[k] * std::min(fine_.caps[k], lossAt(assignment.labels[k].cost));
    return loss;
}

bool Polisher::shift(Assignment& now, const Neighbours& neighbours, Allowance& allowance) const {
    const int count = sizeOf(now.sites);
    // A column lists a customer while it is not much worse for it than its present site.
    const auto depthOf = [&](int row) {
        return fine_.limit.value_or(1.5 * fine_.lossOf(row, now.labels[row]));
    };
    std::vector<double> reaches(count, fine_.limit.value_or(0)), means(count), weights(count);
    for (int row = 0; !fine_.limit && row < fine_.size(); ++row) {
        if (const auto& [cost, site] = now.labels[row]; cost < fine_.caps[row]) {
            reaches[site] = std::max(reaches[site], cost);
            means[site] += fine_.weights[row] * cost;
            weights[site] += fine_.weights[row];
        }
    }
    Spots columns = now.sites;
    std::vector<int> owners(count);
    std::iota(owners.begin(), owners.end(), 0);
    std::set<Spot> seen(columns.begin(), columns.end());
    for (int site = 0; site < count; ++site) {
        allowance.run().poll();
        means[site] = weights[site] > 0 ? means[site] / weights[site] : 0;
        for (const Spot& spot : neighbours(now.sites[site])) {
            if (seen.insert(spot).second) {
                columns.push_back(spot);
                owners.push_back(site);
            }
        }
    }
    allowance.spend(2.0 * sizeOf(columns));

    const Spots judged = fine_.costs->judged(columns);
    std::optional<Lines> lines = linesOf(
        sizeOf(columns),
        [&](int column, std::vector<Reach>& found, Lines& into) {
            const double room = means[owners[column]] / 2;
            const double work = finder_->near({judged[column]}, reaches[owners[column]] + room, found);
            for (const auto& [row, cost] : found) {
                if (cost <= depthOf(row) + room)
                    into.add({row, static_cast<float>(fine_.weights[row] * lossAt(cost))});
            }
            return work;
        },
        allowance);
    if (!lines)
        return false;
    Table table{lines->transposed(fine_.size()), std::move(*lines), {}, {}};
    for (int row = 0; row < fine_.size(); ++row)
        table.unlisted.push_back(roundedDown(
            fine_.limit ? fine_.weights[row] : std::min(fine_.weights[row] * fine_.caps[row], now.loss)));

    Spots sites;
    Allowance any(infinity, allowance.run());
    for (const int column : descended(table, {owners.begin(), owners.begin() + count}, any).columns)
        sites.push_back(columns[column]);
    allowance.spend(any.spent());
    Assignment next = fine_.assign(std::move(sites), allowance);
    const double before = lossOf(now), after = lossOf(next);
    if (after >= before || next.loss > now.loss)
        return false;
    const double gain = now.loss - next.loss;
    now = std::move(next);
    return gain > 1e-6 * fine_.stakeAt(now.loss) || (fine_.limit && before - after > tripLoss / 200);
}

/// From far neighbours to near ones.
Assignment Polisher::shifted(Assignment now, double thinning, Random& random, Allowance& allowance) const {
    const double wide = fine_.limit ? sizeOf(places_) / (4.0 * sizeOf(now.sites)) : 0;
    for (double pool = std::max(4 * thinning, wide); !allowance.isSpent(); pool /= 3) {
        const Neighbours nearPlaces = [&](const Spot& site) {
            const std::vector<int> near =
                tree_.nearestFew(site.at, std::max(neighbourCount, static_cast<int>(pool)));
            allowance.spend(0.15 * sizeOf(near));
            Spots spots;
            for (int k = 0; k < std::min(neighbourCount, sizeOf(near)); ++k)
                spots.push_back(
                    places_[near[sizeOf(near) > neighbourCount ? random.below(sizeOf(near)) : k]]);
            return spots;
        };
        for (int round = 0; round < (pool > neighbourCount ? 2 : 10) && shift(now, nearPlaces, allowance);)
            ++round;
        if (pool <= neighbourCount)
            break;
    }
    const Problem* problem = fine_.costs->openGround();
    for (double share = 0.2; problem != nullptr && share > 0.001 && !allowance.isSpent();) {
        const double spread = share * problem->frame().toChord(fine_.limit.value());
        const Neighbours nearPoints = [&](const Spot& site) {
            Spots spots(neighbourCount);
            for (Spot& spot : spots)
                spot.at = problem->siting.project(problem->jitter(site.at, spread, random));
            return spots;
        };
        share /= shift(now, nearPoints, allowance) ? 1.25 : 2.5;
    }
    return now;
}

Assignment Polisher::polished(Assignment now, double thinning, Random& random, Allowance& allowance) const {
    const bool isWeber = !all_.limit && all_.costs->openGround() != nullptr;
    const bool isMerged = fine_.size() < all_.size();
    Spots sites = allowance.lend(allowance.left() * (isWeber && isMerged ? 0.6 : 1), [&](Allowance& part) {
        Assignment start = fine_.assign(now.sites, part);
        return isWeber ? atWeberPoints(fine_, std::move(start), part).sites
                       : shifted(std::move(start), thinning, random, part).sites;
    });
    Assignment next = all_.assign(std::move(sites), allowance);
    if (isWeber && isMerged)
        next = atWeberPoints(all_, std::move(next), allowance);
    return next.loss <= now.loss ? next : now;
}

} // namespace facilitycover
