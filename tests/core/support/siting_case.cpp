#include "support/siting_case.h"

#include "region/figures.h"
#include "support/regions.h"

#include <QString>

#include <set>

namespace facilitycover::test {
namespace {

/// Where a convex function is least, by golden sections.
template <class Function>
double leastAt(double low, double high, const Function& function) {
    const double ratio = (std::sqrt(5.0) - 1) / 2;
    double left = high - ratio * (high - low), right = low + ratio * (high - low);
    double atLeft = function(left), atRight = function(right);
    while (high - low > 1e-6) {
        if (atLeft < atRight) {
            high = std::exchange(right, left);
            left = high - ratio * (high - low);
            atRight = std::exchange(atLeft, function(left));
        } else {
            low = std::exchange(left, right);
            right = low + ratio * (high - low);
            atLeft = std::exchange(atRight, function(right));
        }
    }
    return left;
}

} // namespace

SitingCase::SitingCase(int seed) : random(seed), kind_(static_cast<Kind>(seed % 5)) {
    const bool areWhole = random.chance(0.5);
    const bool isOpen = kind_ == Kind::Plane || kind_ == Kind::Rectangle;
    for (const Point point : randomPoints(random, 4 + random.below(isOpen ? 5 : 7), {65, 50}, 60))
        demand_.push_back({point, areWhole ? 1 + random.below(9) : std::exp(random.uniform(-2, 3))});
    if (random.chance(0.15))
        demand_.back().position = demand_.front().position;
    if (kind_ == Kind::Candidates || kind_ == Kind::RoadCandidates) {
        candidates_ = randomPoints(random, 4 + random.below(12), {65, 50}, 60);
        rules_.allowed = pointsAsWkb(candidates_);
    } else if (kind_ == Kind::Rectangle) {
        const Point low{10.0 + random.below(50), 1.0 * random.below(50)};
        const Point high{low.x + 5 + random.below(70), low.y + 5 + random.below(70)};
        ground_ = {low, high};
        rules_.allowed = {wkbOf(QString("POLYGON((%1 %2,%3 %2,%3 %4,%1 %4,%1 %2))")
                                    .arg(low.x)
                                    .arg(low.y)
                                    .arg(high.x)
                                    .arg(high.y)
                                    .toStdString())};
    }
    rules_.existing = randomPoints(random, random.chance(0.3) ? 1 + random.below(2) : 0, {50, 50}, 50);
    std::vector<Street> streets;
    RoadOptions options;
    if (kind_ == Kind::RoadCandidates || kind_ == Kind::Roads) {
        streets = randomTown(random);
        options.travel = random.chance(0.5) ? Travel::ToSites : Travel::FromSites;
        town_.emplace(streets, options.travel, -100);
    }
    study_.emplace(studyOf(streets, demand_, {}, options));
}

double SitingCase::wholeWeight() const {
    return lossOf(Costs(demand_.size(), 1), everyone(), {});
}

bool SitingCase::obeysRules(const Cover& cover) const {
    std::set<int> taken;
    return std::all_of(cover.sites.begin(), cover.sites.end(), [&](const Site& site) {
        if (site.existing)
            return distance(site.position, rules_.existing.at(site.source)) == 0;
        if (!candidates_.empty())
            return distance(site.position, candidates_.at(site.source)) == 0 &&
                   taken.insert(site.source).second;
        return town_ ? town_->moor(site.position).leg < 1e-9 : ground_.meets({site.position, site.position});
    });
}

SitingCase::Costs SitingCase::costsFrom(const TownOracle::Place& site) const {
    Costs costs;
    for (const DemandPoint& customer : demand_)
        costs.push_back(town_.value().cost(site, town_.value().moor(customer.position)));
    return costs;
}

SitingCase::Costs SitingCase::costsFrom(Point site) const {
    if (town_)
        return costsFrom(town_->moor(site));
    Costs costs;
    for (const DemandPoint& customer : demand_)
        costs.push_back(distance(site, customer.position));
    return costs;
}

SitingCase::Costs SitingCase::costsFrom(const std::vector<Point>& sites) const {
    Costs least(demand_.size(), infinity);
    for (const Point site : sites) {
        const Costs costs = costsFrom(site);
        for (std::size_t k = 0; k < least.size(); ++k)
            least[k] = std::min(least[k], costs[k]);
    }
    return least;
}

Point SitingCase::weberPoint(unsigned customers) const {
    const auto sumAt = [&](Point site) {
        double sum = 0;
        for (std::size_t k = 0; k < demand_.size(); ++k) {
            const Point at = demand_[k].position;
            if ((customers >> k & 1U) != 0)
                sum += demand_[k].weight * std::sqrt(square(at.x - site.x) + square(at.y - site.y));
        }
        return sum;
    };
    const auto bestAlong = [&](double x) {
        return Point{x, leastAt(ground_.low.y, ground_.high.y, [&](double y) { return sumAt({x, y}); })};
    };
    return bestAlong(leastAt(ground_.low.x, ground_.high.x, [&](double x) { return sumAt(bestAlong(x)); }));
}

/// Of the circles about the customers, with each other and with the sides of the ground.
std::vector<Point> SitingCase::crossings(double limit) const {
    const double radius = limit * (1 - 1e-10);
    const auto [low, high] = ground_;
    std::vector<Point> points{low, high, {low.x, high.y}, {high.x, low.y}};
    for (const auto& [a, weight] : demand_) {
        points.push_back(a);
        for (const double sign : {-1, 1}) {
            for (const Point corner : {low, high}) {
                points.push_back({corner.x, a.y + sign * std::sqrt(square(radius) - square(corner.x - a.x))});
                points.push_back({a.x + sign * std::sqrt(square(radius) - square(corner.y - a.y)), corner.y});
            }
            for (const auto& [b, otherWeight] : demand_) {
                const double across = sign * std::sqrt(square(radius / distance(a, b)) - 0.25);
                points.push_back(
                    {(a.x + b.x) / 2 + across * (b.y - a.y), (a.y + b.y) / 2 - across * (b.x - a.x)});
            }
        }
    }
    const auto isOff = [&](Point p) { return !std::isfinite(p.x + p.y) || !ground_.meets({p, p}); };
    points.erase(std::remove_if(points.begin(), points.end(), isOff), points.end());
    return points;
}

std::vector<SitingCase::Costs> SitingCase::choices(std::optional<double> limit) const {
    std::vector<Costs> table;
    std::vector<Point> points = candidates_;
    if (kind_ == Kind::Roads) {
        for (const TownOracle::Place& place : town_.value().openPlaces(limit ? roadSpacing : 5))
            table.push_back(costsFrom(place));
        for (const DemandPoint& customer : demand_) {
            const TownOracle::Place place = town_.value().moor(customer.position);
            table.push_back(costsFrom(TownOracle::Place{place.segment, place.share}));
        }
    } else if (points.empty() && limit) {
        points = crossings(*limit);
    } else if (points.empty()) {
        for (unsigned customers = 1; customers <= everyone(); ++customers)
            points.push_back(weberPoint(customers));
    }
    for (const Point point : points)
        table.push_back(costsFrom(point));
    return table;
}

double SitingCase::lossOf(const Costs& costs, unsigned customers, std::optional<double> limit) const {
    double loss = 0;
    for (std::size_t k = 0; k < demand_.size(); ++k) {
        if ((customers >> k & 1U) != 0)
            loss += demand_[k].weight * (!limit ? costs[k] : costs[k] > *limit ? 1 : 0);
    }
    return loss;
}

/// Tries every way to share the customers among the sites.
double SitingCase::leastLoss(int count, std::optional<double> limit) const {
    std::set<Costs> table;
    for (Costs costs : choices(limit)) {
        for (double& cost : costs)
            cost = !limit ? cost : cost > *limit ? infinity : 0;
        table.insert(costs);
    }
    const Costs existing = costsFrom(rules_.existing);
    std::vector<double> byOne(everyone() + 1, infinity), least;
    for (unsigned customers = 0; customers <= everyone(); ++customers) {
        least.push_back(lossOf(existing, customers, limit));
        for (const Costs& costs : table)
            byOne[customers] = std::min(byOne[customers], lossOf(costs, customers, limit));
    }
    for (int site = 0; site < count; ++site) {
        for (unsigned customers = everyone(); customers > 0; --customers) {
            for (unsigned own = customers; own > 0; own = (own - 1) & customers)
                least[customers] = std::min(least[customers], byOne[own] + least[customers & ~own]);
        }
    }
    return least.back();
}

double SitingCase::meanOf(const Cover& cover) const {
    return lossOf(costsFrom(positionsOf(cover)), everyone(), {}) / wholeWeight();
}

double SitingCase::leastMean(int count) const {
    return leastLoss(count, {}) / wholeWeight();
}

double SitingCase::servedBy(const Cover& cover, double limit) const {
    return wholeWeight() - lossOf(costsFrom(positionsOf(cover)), everyone(), limit * (1 + 1e-9));
}

double SitingCase::mostServed(int count, double limit) const {
    return wholeWeight() - leastLoss(count, limit);
}

} // namespace facilitycover::test
