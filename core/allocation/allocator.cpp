#include "allocation/allocator.h"

#include "allocation/filling.h"
#include "allocation/placing.h"
#include "median/median.h"

namespace facilitycover {
namespace {

/// Each takes 16 bytes, and as much again while the search narrows the table.
constexpr double mostEntries = 8e6;
/// What a table needs at the least, for a few rows and columns in each zone.
constexpr double entriesPerSite = 100;
constexpr int mostRounds = 8;

// Gaps, as shares of the stake.
constexpr double noGap = 5e-7;    ///< that the rounding of losses may leave
constexpr double idleGap = 2e-5;  ///< that is not worth a search
constexpr double smallGap = 2e-3; ///< that is not worth another round
constexpr double wideGap = 0.03;  ///< that is worth a much longer audit

} // namespace

Allocator::Allocator(const Clientele& clientele, int count, Spots taken, Random random, Run& run)
    : all_(clientele), taken_(std::move(taken)), random_(random), run_(run),
      sampler_(all_, placesOf(all_, count, taken_, run)), polisher_(all_, sampler_.places().spots) {}

double Allocator::size() const {
    return std::sqrt(1.0 * all_.size() * std::max(all_.size(), sizeOf(sampler_.places().spots)));
}

double Allocator::workFor(int count) const {
    const double customers = all_.size();
    // Many layouts serve about as much, so the best is harder to find than the one of least travel.
    const double forSize = 2e5 + (all_.limit ? 5000 : 2000) * size();
    const double forCount = all_.limit ? 8e6 : std::min(2.5e7, 3.5e6 * std::pow(count, 0.35));
    return atEffort(run_.options().effort, std::min(forSize, forCount) + std::min(200 * customers, 1e7)) +
           4 * customers;
}

/// With a limit the bound is seldom met, so it is this that ends the search of a small study.
double Allocator::mostSearchWork() const {
    const double normal = 4e4 + 0.012 * sizeOf(best_.sites) * square(size());
    return all_.limit ? atEffort(run_.options().effort, normal) : infinity;
}

bool Allocator::isSettled() const {
    return gap() <= std::max(noGap * stake(), 0.99 * all_.grain);
}

Allocation Allocator::allocate(int count, Spots start, double share) {
    Allowance allowance(share * workFor(count), run_), any(infinity, run_);
    best_ = filled(all_, std::move(start), count, taken_, random_, any);
    certificate_ = {count, count == 0 ? best_.loss : all_.leastLoss(), 0};
    run_.expectWork(2.2 * allowance.left()); // two searches at once tell their work
    if (count > 0 && !sampler_.places().spots.empty()) {
        search(allowance);
        Allowance again(share * workFor(count) / 2, run_);
        if (all_.turnsWaryOf(best_, again))
            search(again);
    }
    return {best_.sites, best_.loss, certificate_};
}

void Allocator::search(Allowance& allowance) {
    const double work = allowance.left();
    if (!isSettled())
        sketch(allowance);
    for (int round = 0; round < mostRounds && !isSettled() && !run_.outOfTime(); ++round) {
        if (!refine(round < mostRounds / 2, allowance))
            break;
    }
    if (all_.limit) {
        Allowance last(work / 20, run_);
        best_ = polisher_.polished(std::move(best_), 1, random_, last);
    }
}

void Allocator::sketch(Allowance& allowance) {
    constexpr double steps = 300;
    const double work = allowance.left();
    const std::optional<Sample> sample = sampler_.sample(
        best_, std::clamp(work / 20, 1e5, 5e5) + entriesPerSite * sizeOf(best_.sites), work / 25, allowance);
    if (!sample)
        return;
    Selection selection = descended(sample->table, sample->sites, allowance);
    if (!sample->hasAllPlaces) {
        Allowance part(work / 10, run_);
        const Pricing pricing = priced(*sample, selection, steps, part);
        selection = part.lend(work / 50, [&](Allowance& search) {
            return improveSelection(sample->table, selection, pricing, {smallGap * stake(), 0}, random_,
                                    search);
        });
        if (auto earnings = earningsOf(all_, sample->groups, prices_, sampler_.places(), sampler_.finder(),
                                       Paying::FromFirst, part))
            sampler_.favour(std::move(*earnings));
        allowance.spend(part.spent());
    }
    adopt(*sample, selection, 0, allowance);
    run_.advance(0.1);
}

bool Allocator::refine(bool mayDeepen, Allowance& allowance) {
    constexpr double steps = 1500;
    const double total = allowance.spent() + allowance.left(), work = std::max(total / 4, allowance.left());
    const double gapBefore = gap();
    const auto advance = [&] { run_.advance(0.95 * allowance.spent() / total); };
    const std::optional<Sample> sample = sampler_.sample(
        best_, std::min(work, mostEntries) + entriesPerSite * sizeOf(best_.sites), work / 6, allowance);
    if (!sample)
        return false;
    advance();
    Selection selection = descended(sample->table, sample->sites, allowance);
    const Pricing pricing = priced(*sample, selection, steps, allowance);
    advance();
    const bool isExact = sample->isWhole() && all_.costs->openGround() == nullptr;
    const bool isShallow = sample->isTooShallowFor(pricing);
    if (mayDeepen && isShallow && selection.loss - pricing.bound > idleGap * stake() &&
        allowance.spent() < total / 5) {
        adopt(*sample, selection, 0, allowance);
        return true;
    }

    const Gaps gaps{std::max((sample->isWhole() ? 1 : 10) * idleGap * stake(), 0.99 * all_.grain),
                    smallGap * stake()};
    // Keep work for the polish and the audit, or for a deeper table.
    const double searchShare = !isExact ? 0.3 : all_.limit ? 1 : 0.9;
    selection =
        allowance.lend(std::min(searchShare * allowance.left(), mostSearchWork()), [&](Allowance& part) {
            return improveSelection(sample->table, selection, pricing, gaps, random_, part);
        });
    advance();
    adopt(*sample, selection, isExact ? 0 : work / 6, allowance);
    advance();
    audit(*sample, pricing, work / 3, allowance);
    advance();

    // What a table leaves between its own loss and bound, another would too.
    const double ownGap = selection.loss - pricing.bound, spent = work - allowance.left();
    const bool isCheap = spent < allowance.left() / 10;
    const bool hasRoom =
        isExact ? isShallow || gap() > ownGap + idleGap * stake() : isCheap || gap() > 1.5 * ownGap;
    return hasRoom && gap() > (isCheap ? idleGap : smallGap) * stake() && gap() < 0.9 * gapBefore &&
           allowance.left() > spent / 2;
}

Pricing Allocator::priced(const Sample& sample, const Selection& known, double steps, Allowance& allowance) {
    const Table& table = sample.table;
    std::vector<float> start;
    for (int row = 0; !prices_.empty() && row < sample.rows.size(); ++row)
        start.push_back(
            roundedDown(sample.rows.weights[row] * meanPriceOf(all_, sample.groups[row], prices_)));
    const double step =
        3 + 0.0003 * table.rows.entries() + 0.04 * table.rows.size() + 0.01 * table.columns.size();
    const double enough = known.loss - std::max(noGap / 2 * stake(), 0.9 * all_.grain);
    Pricing pricing = allowance.lend(std::min(steps * step, 0.35 * allowance.left()), [&](Allowance& part) {
        return findPrices(table, known, std::move(start), enough, part);
    });
    prices_.resize(all_.size());
    for (int row = 0; row < sample.rows.size(); ++row) {
        const double price = pricing.prices[row] / sample.rows.weights[row];
        for (const int member : sample.groups[row]) {
            prices_[member] = std::clamp(price, all_.floors[member], all_.caps[member]);
            sampler_.deepen(member, 1.5 * price);
        }
    }
    return pricing;
}

void Allocator::adopt(const Sample& sample, const Selection& selection, double polishWork,
                      Allowance& allowance) {
    Spots sites;
    for (const int column : selection.columns)
        sites.push_back(sample.columns[column]);
    Assignment other = all_.assign(std::move(sites), allowance);
    if (other.loss == infinity)
        return;
    // The table may have been too hopeful of a row that it left without a site.
    for (int k = 0; k < all_.size(); ++k)
        sampler_.deepen(k, 1.2 * all_.lossOf(k, other.labels[k]));
    if (polishWork > 0) {
        Allowance part(polishWork, run_);
        const double thinning = 1.0 * sizeOf(sampler_.places().spots) / sizeOf(sample.columns);
        other = polisher_.polished(std::move(other), thinning, random_, part);
        allowance.spend(part.spent());
    }
    if (other.loss < best_.loss)
        best_ = std::move(other);
}

void Allocator::audit(const Sample& sample, const Pricing& pricing, double work, Allowance& allowance) {
    const int count = sizeOf(best_.sites);
    const double promised = all_.fixedLoss + pricing.bound;
    const Places& places = sampler_.places();
    Allowance part(work, run_);
    std::optional<Audit> result;
    if (sample.isWhole() && places.slack == 0) {
        result = Audit{{count, promised, pricing.rent}};
    } else if (!run_.options().proveBound) {
        return;
    } else if (all_.costs->openGround() != nullptr) {
        const double slack = std::max(idleGap * stake(), (best_.loss - promised) / 5);
        result = auditGround(all_, prices_, pricing.rent, count, slack, random_, part);
    } else {
        result = auditPlaces(all_, prices_, places, sampler_.finder(), count, part);
        // By road, neighbours on the map may be far apart, and the bound pays for merging them.
        if (result && result->certificate.loss < promised - wideGap * stake() && part.spent() > work / 2) {
            Allowance more(5 * work, run_);
            if (std::optional<Audit> finer =
                    auditPlaces(all_, prices_, places, sampler_.finder(), count, more))
                result = std::move(finer);
            part.spend(more.spent());
        }
    }
    allowance.spend(part.spent());
    if (!result)
        return;
    if (result->certificate.loss > certificate_.loss)
        certificate_ = result->certificate;
    if (!result->earnings.empty())
        sampler_.favour(std::move(result->earnings));
    sampler_.include(result->finds);
}

} // namespace facilitycover
