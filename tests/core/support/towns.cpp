#include "support/towns.h"

#include "region/figures.h"

#include <map>

namespace facilitycover::test {

RoadLines linesOf(const std::vector<Street>& streets) {
    RoadLines lines;
    for (const Street& street : streets)
        lines.add({street.points}, street.traits);
    return lines;
}

Study studyOf(const std::vector<Street>& streets, const std::vector<DemandPoint>& demand,
              const std::optional<Region>& region, const RoadOptions& options) {
    Scope scope;
    scope.region = region;
    if (!streets.empty())
        scope.roads = Network::inPlane(linesOf(streets), options);
    if (!demand.empty())
        scope.demand = std::make_shared<std::vector<DemandPoint>>(demand);
    return Study(scope);
}

std::vector<Wkb> pointsAsWkb(const std::vector<Point>& points) {
    std::vector<Wkb> shapes;
    for (const Point point : points)
        shapes.push_back(geos::write(geos::point(point).get()));
    return shapes;
}

std::vector<Street> randomTown(Random& random) {
    std::vector<Point> junctions;
    std::vector<Street> streets;
    const auto near = [&](Point p, double by) {
        const double x = p.x + random.uniform(-by, by);
        return Point{x, p.y + random.uniform(-by, by)};
    };
    const auto join = [&](Point a, Point b, double oneWay) {
        Street street{random.chance(0.3) ? Polyline{a, near(between(a, b, 0.5), 8), b} : Polyline{a, b}};
        street.traits.backward = !random.chance(oneWay);
        street.traits.open = !random.chance(0.1);
        if (random.chance(0.4))
            street.traits.cost = distance(a, b) * random.uniform(0.5, 2);
        streets.push_back(street);
    };
    const int count = 5 + random.below(5);
    for (int k = 0; k < count; ++k) {
        junctions.push_back(near({50, 50}, 45));
        if (k > 0)
            join(junctions[random.below(k)], junctions[k], k == 1 ? 0 : 0.2);
        if (k == 1)
            streets.back().traits.open = true;
    }
    for (int k = random.below(6); k > 0; --k) {
        const int from = random.below(count);
        join(junctions[from], junctions[(from + 1 + random.below(count - 1)) % count], 0.6);
    }
    if (random.chance(0.4)) {
        const Point at = junctions[random.below(count)];
        streets.push_back({{at, near(at, 15), near(at, 15), at}});
        streets.back().traits.backward = random.chance(0.5);
    }
    if (random.chance(0.5)) {
        const Polyline& twin = streets[random.below(sizeOf(streets))].points;
        Street street{{twin[1], twin[0]}};
        street.traits.cost = distance(twin[0], twin[1]) * random.uniform(0.3, 2);
        street.traits.backward = random.chance(0.5);
        streets.push_back(street);
    }
    if (random.chance(0.4)) {
        const Point quay = near({130, 50}, 10);
        streets.push_back({{quay, near(quay, random.chance(0.3) ? 1 : 25)}});
        if (random.chance(0.6))
            streets.push_back({{junctions[0], quay}, {20, {}, true, true, false, false}});
    }
    return streets;
}

TownOracle::TownOracle(const std::vector<Street>& streets, Travel travel, double west) : west_(west) {
    const auto vertexAt = [&](Point p) {
        for (int k = 0; k < sizeOf(vertices_); ++k) {
            if (distance(vertices_[k], p) == 0)
                return k;
        }
        vertices_.push_back(p);
        return sizeOf(vertices_) - 1;
    };
    std::map<std::pair<int, int>, Segment> all;
    for (const auto& [points, traits] : streets) {
        double whole = 0;
        for (std::size_t k = 1; k < points.size(); ++k)
            whole += distance(points[k - 1], points[k]);
        for (std::size_t k = 1; k < points.size(); ++k) {
            const int a = vertexAt(points[k - 1]), b = vertexAt(points[k]);
            const double cost = traits.cost.value_or(whole) * distance(points[k - 1], points[k]) / whole;
            Segment& segment = all[std::minmax(a, b)];
            std::tie(segment.from, segment.to) = std::minmax(a, b);
            const bool inOrder = (a < b) == (travel == Travel::FromSites);
            if (inOrder ? traits.forward : traits.backward)
                segment.onward = std::min(segment.onward, cost);
            if (inOrder ? traits.backward : traits.forward)
                segment.back = std::min(segment.back, cost);
            segment.served = segment.served || traits.served;
            segment.open = segment.open || traits.open;
        }
    }
    const int size = sizeOf(vertices_);
    costs_.assign(size, std::vector<double>(size, infinity));
    for (const auto& [ends, segment] : all) {
        costs_[segment.from][segment.to] = segment.onward;
        costs_[segment.to][segment.from] = segment.back;
    }
    for (int via = 0; via < size; ++via) {
        costs_[via][via] = 0;
        for (int from = 0; from < size; ++from) {
            for (int to = 0; to < size; ++to)
                costs_[from][to] = std::min(costs_[from][to], costs_[from][via] + costs_[via][to]);
        }
    }
    const auto together = [&](int a, int b) { return costs_[a][b] + costs_[b][a] < infinity; };
    for (const auto& [ends, segment] : all) {
        double piece = 0, total = 0;
        for (const auto& [otherEnds, other] : all) {
            const double length = distance(vertices_[other.from], vertices_[other.to]);
            total += length;
            piece += together(segment.from, other.from) && together(segment.from, other.to) ? length : 0;
        }
        if (together(segment.from, segment.to) && piece >= 0.01 * total)
            segments_.push_back(segment);
    }
    // A link between pieces is not driven.
    for (int from = 0; from < size; ++from) {
        for (int to = 0; to < size; ++to)
            costs_[from][to] = together(from, to) ? costs_[from][to] : infinity;
    }
}

TownOracle::Place TownOracle::moor(Point point) const {
    Place best{0, 0, infinity};
    for (int k = 0; k < sizeOf(segments_); ++k) {
        const Point a = vertices_[segments_[k].from], b = vertices_[segments_[k].to];
        double share =
            ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / square(distance(a, b));
        if (const double cut = (west_ - a.x) / (b.x - a.x); std::abs(share - cut) < 1e-9)
            share = cut;
        share = share < 1e-9 ? 0 : share > 1 - 1e-9 ? 1 : share;
        if (const double leg = distance(point, between(a, b, share)); segments_[k].open && leg < best.leg)
            best = {k, share, leg};
    }
    return best;
}

double TownOracle::along(const Segment& segment, double start, double end) const {
    return start == end ? 0 : std::abs(end - start) * (end > start ? segment.onward : segment.back);
}

double TownOracle::cost(const Place& site, const Place& point) const {
    const Segment &first = segments_[site.segment], &last = segments_[point.segment];
    double least = site.segment == point.segment ? along(first, site.share, point.share) : infinity;
    for (const int exit : {0, 1}) {
        for (const int entry : {0, 1})
            least = std::min(least,
                             along(first, site.share, exit) +
                                 costs_[exit == 0 ? first.from : first.to][entry == 0 ? last.from : last.to] +
                                 along(last, entry, point.share));
    }
    return site.leg + least + point.leg;
}

std::vector<TownOracle::Place> TownOracle::places(double spacing, bool Segment::*use) const {
    std::vector<Place> found;
    for (int k = 0; k < sizeOf(segments_); ++k) {
        const Segment& segment = segments_[k];
        const double cost = std::max(segment.onward < infinity ? segment.onward : 0,
                                     segment.back < infinity ? segment.back : 0);
        const int steps = 1 + static_cast<int>(cost / spacing);
        const double start = vertices_[segment.from].x, end = vertices_[segment.to].x;
        const double cut = (west_ - start) / (end - start);
        const double from = start < west_ ? cut : 0, to = end < west_ ? cut : 1;
        for (int step = 0; segment.*use && std::max(start, end) > west_ && step <= steps; ++step)
            found.push_back({k, step == steps ? to : from + (to - from) * step / steps});
    }
    return found;
}

double TownOracle::radius(const std::vector<Place>& sites, const std::vector<Place>& points) const {
    return optimum(sites, {}, 0, points);
}

double TownOracle::optimum(const std::vector<Place>& existing, const std::vector<Place>& choices, int count,
                           const std::vector<Place>& points) const {
    const auto costsFrom = [&](const Place& site) {
        std::vector<double> costs;
        for (const Place& point : points)
            costs.push_back(cost(site, point));
        return costs;
    };
    const auto lower = [](std::vector<double> costs, const std::vector<double>& others) {
        std::transform(costs.begin(), costs.end(), others.begin(), costs.begin(),
                       [](double a, double b) { return std::min(a, b); });
        return costs;
    };
    std::vector<double> start(points.size(), infinity);
    for (const Place& site : existing)
        start = lower(start, costsFrom(site));
    std::vector<std::vector<double>> table;
    std::transform(choices.begin(), choices.end(), std::back_inserter(table), costsFrom);

    // A better layout has a site that serves the worst point better, so only those are tried.
    double best = infinity;
    const std::function<void(const std::vector<double>&, int)> add = [&](const std::vector<double>& costs,
                                                                         int left) {
        const auto worst = std::max_element(costs.begin(), costs.end());
        best = std::min(best, *worst);
        for (std::size_t k = 0; left > 0 && k < table.size(); ++k) {
            if (table[k][worst - costs.begin()] < best)
                add(lower(costs, table[k]), left - 1);
        }
    };
    add(start, count);
    return best;
}

} // namespace facilitycover::test
