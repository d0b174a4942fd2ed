#include "presentation/service_sketch.h"

#include "presentation/sketch.h"

#include <cmath>
#include <unordered_map>
#include <unordered_set>

namespace facilitycover {
namespace {

// What a report keeps of one region until it is written.
constexpr double stepsAcrossRoads = 8000;
constexpr std::size_t mostKeptEdges = 300000;
constexpr std::size_t mostKeptCustomers = 30000;
/// Fine enough for a town on both sides of the antimeridian.
constexpr double finestSquaresAcross = 1 << 20;
/// An edge spans at least this many steps, so that the grid does not make stairs of it.
constexpr double leastEdgeSteps = 3;
/// A cost this share over the limit is on it.
constexpr double limitRounding = 1e-9;

/// SplitMix64's scrambling of a vertex on the grid. Two of these add up to the name of an edge.
quint64 nameOf(QPointF vertex) {
    auto z = static_cast<quint64>(qRound64(vertex.x())) * 0x9e3779b97f4a7c15ULL +
             static_cast<quint64>(qRound64(vertex.y()));
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9ULL;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebULL;
    return z ^ (z >> 31U);
}

/// Empty when there are too many edges.
std::optional<LineGroups> snapped(const LineGroups& groups, double step, std::size_t mostEdges) {
    const auto onStep = [&](QPointF at) {
        return QPointF(std::round(at.x() / step), std::round(at.y() / step));
    };
    std::unordered_set<quint64> edges;
    LineGroups result;
    for (const std::vector<QPolygonF>& lines : groups) {
        std::vector<QPolygonF>& kept = result.emplace_back();
        for (const QPolygonF& line : lines) {
            for (int last = 0, k = 1; k < line.size(); ++k) {
                if (k + 1 < line.size() && (line[k] - line[last]).manhattanLength() < leastEdgeSteps * step)
                    continue;
                const QPointF from = onStep(line[std::exchange(last, k)]), to = onStep(line[k]);
                if (nameOf(from) == nameOf(to) || !edges.insert(nameOf(from) + nameOf(to)).second)
                    continue;
                if (kept.empty() || nameOf(kept.back().last()) != nameOf(from))
                    kept.emplace_back() << from;
                kept.back() << to;
            }
            if (edges.size() > mostEdges)
                return std::nullopt;
        }
    }
    return result;
}

/// Carries lines into a sketch, with longitudes that run on across the antimeridian.
class LineSketcher {
public:
    LineSketcher(const std::optional<Crs>& crs, const Wkb& outline) : crs_(crs) {
        for (const QPolygonF& ring : sketch(outline, std::nullopt, stepsAcrossRoads))
            for (const QPointF& vertex : ring)
                shown_.add(Point{vertex.x(), vertex.y()});
    }

    QPolygonF carry(const Polyline& line) {
        QPolygonF result;
        Box own;
        for (const Point point : line)
            own.add(point);
        if (shown_.extent() > 0 && !shown_.grown(shown_.extent()).meets(own))
            return result;
        for (const Point point : line) {
            std::optional<QPointF> position = sketchPosition(point, crs_);
            if (!position)
                continue;
            if (crs_ && box_.width() >= 0)
                position->rx() = box_.middle().x + std::remainder(position->x() - box_.middle().x, 360);
            box_.add(Point{position->x(), position->y()});
            result << *position;
        }
        return result;
    }

    LineGroups reduce(const LineGroups& groups) const {
        if (!(box_.extent() > 0))
            return {};
        GridLines grid = onGrid(groups, box_.extent() / stepsAcrossRoads, mostKeptEdges);
        for (std::vector<QPolygonF>& lines : grid.groups)
            for (QPolygonF& line : lines)
                for (QPointF& vertex : line)
                    vertex = {vertex.x() * grid.step, crs_ ? std::clamp(vertex.y() * grid.step, -90.0, 90.0)
                                                           : vertex.y() * grid.step};
        return std::move(grid.groups);
    }

private:
    const std::optional<Crs>& crs_;
    Box shown_; ///< in the CRS; a map is at most three times as wide
    Box box_;   ///< of what was carried
};

/// Customers, merged on one grid.
class Gathering {
public:
    Gathering(QPointF corner, double side) : corner_(corner), side_(side) {}

    double side() const { return side_; }
    const std::vector<ServiceSketch::Customer>& customers() const { return customers_; }

    void add(const ServiceSketch::Customer& customer) {
        const QPointF at = (customer.position - corner_) / side_;
        const quint64 name = nameOf({std::floor(at.x()), std::floor(at.y())}) * 3 +
                             nameOf(QPointF(customer.site, customer.isBeyond ? 1 : 0));
        const auto [place, isNew] = places_.try_emplace(name, customers_.size());
        if (isNew) {
            customers_.push_back(customer);
            return;
        }
        ServiceSketch::Customer& merged = customers_[place->second];
        merged.weight += customer.weight;
        merged.position += (customer.position - merged.position) * (customer.weight / merged.weight);
    }

    /// Its squares are made of whole squares of this one.
    Gathering coarser() const {
        Gathering result(corner_, 2 * side_);
        for (const ServiceSketch::Customer& customer : customers_)
            result.add(customer);
        return result;
    }

private:
    QPointF corner_;
    double side_;
    std::vector<ServiceSketch::Customer> customers_;
    std::unordered_map<quint64, std::size_t> places_;
};

} // namespace

GridLines onGrid(const LineGroups& groups, double finest, std::size_t mostEdges) {
    for (double step = finest;; step *= 2)
        if (std::optional<LineGroups> few = snapped(groups, step, mostEdges))
            return {std::move(*few), step};
}

std::vector<ServiceSketch::Customer> gathered(const std::vector<ServiceSketch::Customer>& demand,
                                              std::size_t most) {
    if (demand.size() <= most)
        return demand;
    Box box;
    for (const ServiceSketch::Customer& customer : demand)
        box.add(Point{customer.position.x(), customer.position.y()});
    const double extent = box.extent() > 0 ? box.extent() : 1;
    const QPointF corner(box.middle().x - box.width() / 2, box.middle().y - box.height() / 2);
    // What is gathered so far is gathered again as the squares grow, so the whole list is read only once.
    Gathering gathering(corner, extent / finestSquaresAcross);
    for (const ServiceSketch::Customer& customer : demand) {
        gathering.add(customer);
        while (gathering.customers().size() > most && gathering.side() <= extent)
            gathering = gathering.coarser();
    }
    return gathering.customers();
}

ServiceSketch sketchService(const Service& service, const std::vector<DemandPoint>* demand,
                            std::optional<double> limit, const std::optional<Crs>& crs, const Wkb& outline,
                            const std::vector<Polyline>& strays) {
    LineSketcher sketcher(crs, outline);
    LineGroups roads(service.loads.size() + 1), beyond(1), strayLines(1);
    for (const ServedRoad& road : service.within.empty() ? service.roads : service.within)
        if (road.site >= 0)
            roads.at(static_cast<std::size_t>(road.site)).push_back(sketcher.carry(road.line));
    for (const ServedRoad& road : service.roads)
        if (road.site < 0)
            roads.back().push_back(sketcher.carry(road.line));
    if (limit)
        for (const Polyline& line : service.beyond)
            beyond.front().push_back(sketcher.carry(line));
    for (const Polyline& line : strays)
        strayLines.front().push_back(sketcher.carry(line));
    ServiceSketch result{sketcher.reduce(roads),
                         sketcher.reduce(beyond),
                         sketcher.reduce(strayLines),
                         {},
                         service.trips.size()};
    if (demand == nullptr)
        return result;

    // They are gathered first, to spare PROJ a million points.
    std::vector<ServiceSketch::Customer> all;
    all.reserve(service.trips.size());
    for (const Trip& trip : service.trips) {
        const auto& [at, weight] = demand->at(static_cast<std::size_t>(trip.demand));
        const bool isBeyond = trip.site >= 0 && limit && trip.cost > *limit * (1 + limitRounding);
        all.push_back({{at.x, at.y}, trip.site, isBeyond, weight});
    }
    for (const ServiceSketch::Customer& customer : gathered(all, mostKeptCustomers))
        if (const std::optional<QPointF> position =
                sketchPosition({customer.position.x(), customer.position.y()}, crs))
            result.demand.push_back({*position, customer.site, customer.isBeyond, customer.weight});
    return result;
}

} // namespace facilitycover
