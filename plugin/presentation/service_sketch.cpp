#include "presentation/service_sketch.h"

#include "presentation/sketch.h"

#include <cmath>
#include <unordered_set>

namespace facilitycover {
namespace {

// What a report keeps of one region until it is written.
constexpr double stepsAcrossRoads = 8000;
constexpr std::size_t mostKeptEdges = 300000;
constexpr std::size_t mostKeptCustomers = 20000;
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

} // namespace

GridLines onGrid(const LineGroups& groups, double finest, std::size_t mostEdges) {
    for (double step = finest;; step *= 2)
        if (std::optional<LineGroups> few = snapped(groups, step, mostEdges))
            return {std::move(*few), step};
}

std::vector<ServiceSketch::Customer> sampleOf(const std::vector<ServiceSketch::Customer>& demand,
                                              std::size_t most) {
    std::vector<ServiceSketch::Customer> reached, unreached, sample;
    for (const ServiceSketch::Customer& customer : demand)
        (customer.site < 0 ? unreached : reached).push_back(customer);
    const auto take = [&](const std::vector<ServiceSketch::Customer>& all, std::size_t places) {
        const std::size_t count = std::min(places, all.size());
        for (std::size_t k = 0; k < count; ++k)
            sample.push_back(all[k * all.size() / count]);
    };
    take(unreached, most - std::min(reached.size(), most / 2));
    take(reached, most - sample.size());
    return sample;
}

ServiceSketch sketchService(const Service& service, const std::vector<DemandPoint>* demand,
                            std::optional<double> limit, const std::optional<Crs>& crs, const Wkb& outline) {
    LineSketcher sketcher(crs, outline);
    LineGroups roads(service.loads.size() + 1), beyond(1);
    for (const ServedRoad& road : service.roads)
        (road.site < 0 ? roads.back() : roads.at(static_cast<std::size_t>(road.site)))
            .push_back(sketcher.carry(road.line));
    if (limit)
        for (const Polyline& line : service.beyond)
            beyond.front().push_back(sketcher.carry(line));
    ServiceSketch result{sketcher.reduce(roads), sketcher.reduce(beyond), {}, service.trips.size()};
    if (demand == nullptr)
        return result;

    // The sample comes first, to spare PROJ a million points.
    std::vector<ServiceSketch::Customer> all;
    for (const Trip& trip : service.trips) {
        const Point at = demand->at(static_cast<std::size_t>(trip.demand)).position;
        all.push_back({{at.x, at.y}, trip.site, limit && trip.cost > *limit * (1 + limitRounding)});
    }
    for (const ServiceSketch::Customer& customer : sampleOf(all, mostKeptCustomers))
        if (const std::optional<QPointF> position =
                sketchPosition({customer.position.x(), customer.position.y()}, crs))
            result.demand.push_back({*position, customer.site, customer.isBeyond});
    return result;
}

} // namespace facilitycover
