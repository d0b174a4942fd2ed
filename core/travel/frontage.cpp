#include "travel/road_siting.h"

namespace facilitycover {
namespace {

/// Calls `visit(k, a, b)` for each edge of a line in the network's frame, from its vertex k.
template <class Visit>
void forEdges(const RoadView& roads, const Line& line, const Visit& visit) {
    std::optional<Vec3> last;
    for (int k = 0; k < sizeOf(line); ++k) {
        const std::optional<Vec3> next = roads.inFrame(line[k]);
        if (last && next)
            visit(k - 1, *last, *next);
        last = next;
    }
}

/// Narrows the shares of a segment to those where a value that changes evenly along it is within bounds.
void narrow(std::pair<double, double>& shares, double atStart, double atEnd, double low, double high) {
    if (atStart == atEnd) {
        shares.second = atStart < low || atStart > high ? -1 : shares.second;
        return;
    }
    const double first = (low - atStart) / (atEnd - atStart), second = (high - atStart) / (atEnd - atStart);
    shares = {std::max(shares.first, std::min(first, second)),
              std::min(shares.second, std::max(first, second))};
}

/// The shares of the segment from p to q that lie in the strip along the edge from a to b.
std::pair<double, double> sharesInStrip(const Frame& frame, const Vec3& a, const Vec3& b, const Vec3& p,
                                        const Vec3& q, double width) {
    const Vec3 along = unit(b - a), across = unit(cross(frame.normal(between(a, b, 0.5)), along));
    std::pair<double, double> shares{0, squaredDistance(a, b) > 0 ? 1 : -1};
    narrow(shares, dot(p - a, across), dot(q - a, across), -width, width);
    narrow(shares, dot(p - a, along), dot(q - a, along), -width, distance(a, b) + width);
    return shares;
}

/// Adds points along the edges whose ends and middle are all but `gap` from a road.
void addFrontage(const RoadView& roads, const Line& line, double gap, std::vector<Point>& points) {
    constexpr double equalWithin = 100; // hairs
    constexpr double mostPoints = 63;
    const NetworkData& network = roads.network();
    const Frame& frame = network.frame();
    const double limit = gap + frame.toChord(equalWithin * roads.hair());
    const double spacing = network.crs ? 100 : network.facts.box.extent() / 100;
    const auto isAsNear = [&](const Vec3& at) {
        return network
                   .nearest(frame.toSurface(at), limit, [&](const Link& link) { return roads.isOpen(link); })
                   .gap < infinity;
    };
    forEdges(roads, line, [&](int edge, const Vec3& a, const Vec3& b) {
        const double length = frame.toLength(distance(a, b));
        if (length <= 2 * equalWithin * roads.hair() || !isAsNear(a) || !isAsNear(b) ||
            !isAsNear(between(a, b, 0.5)))
            return;
        const int count = static_cast<int>(std::min(mostPoints, std::ceil(length / spacing)));
        for (int k = 0; k < count; ++k)
            points.push_back(between(line[edge], line[edge + 1], (k + 0.5) / count));
    });
}

} // namespace

std::vector<Stretch> stretchesAlong(const RoadView& roads, const Line& line, double width) {
    const Graph& graph = roads.graph();
    const Frame& frame = roads.network().frame();
    const double chord = frame.toChord(width);
    std::vector<Stretch> stretches;
    forEdges(roads, line, [&](int, const Vec3& a, const Vec3& b) {
        const double sag = squaredDistance(a, b) * frame.curvature() / 4;
        roads.network().tree.near(boxAround(a, b), square(2 * chord + sag), [&](int segment) {
            const auto [from, to] =
                sharesInStrip(frame, a, b, graph.positions[segment], graph.positions[segment + 1], chord);
            if (from <= to && roads.isOpen(graph.links[graph.linkOf[segment]]))
                stretches.push_back({graph.linkOf[segment], graph.placeOn(segment, from).share,
                                     graph.placeOn(segment, to).share});
        });
    });
    return stretches;
}

std::vector<Point> pointsNearestRoad(const RoadView& roads, const std::vector<Line>& lines, double width) {
    const Graph& graph = roads.graph();
    double least = infinity;
    std::vector<Point> nearest;
    for (const Line& line : lines) {
        if (!stretchesAlong(roads, line, width).empty())
            return {};
        // Two segments that do not cross are nearest at an end of one.
        forEdges(roads, line, [&](int edge, const Vec3& a, const Vec3& b) {
            roads.network().tree.near(boxAround(a, b), least, [&](int segment) {
                if (!roads.isOpen(graph.links[graph.linkOf[segment]]))
                    return;
                const Vec3 &p = graph.positions[segment], &q = graph.positions[segment + 1];
                for (const double share : {0.0, 1.0, footOnSegment(p, a, b), footOnSegment(q, a, b)}) {
                    if (const double gap = squaredDistanceToSegment(between(a, b, share), p, q);
                        gap < least) {
                        least = gap;
                        nearest = {between(line[edge], line[edge + 1], share)};
                    }
                }
            });
        });
    }
    std::vector<Point> frontage;
    for (const Line& line : lines)
        addFrontage(roads, line, std::sqrt(least), frontage);
    return frontage.empty() ? nearest : frontage;
}

} // namespace facilitycover
