#include "roads/mesh.h"

#include "base/cancellation.h"

#include <array>
#include <tuple>

namespace facilitycover {
namespace {

/// For each point, the first one with the same place. A map that repeats has its seam twice.
std::vector<int> firstAlike(const std::vector<Point>& points, double period) {
    std::vector<std::tuple<double, double, int>> sorted;
    sorted.reserve(points.size());
    for (const Point point : points)
        sorted.emplace_back(period > 0 && point.x >= period / 2 ? point.x - period : point.x, point.y,
                            sizeOf(sorted));
    std::sort(sorted.begin(), sorted.end());
    std::vector<int> first(points.size());
    for (std::size_t k = 0, run = 0; k < sorted.size(); ++k) {
        const auto [x, y, index] = sorted[k];
        if (x != std::get<0>(sorted[run]) || y != std::get<1>(sorted[run]))
            run = k;
        first[index] = std::get<2>(sorted[run]);
    }
    return first;
}

} // namespace

Family Mesh::junctions() const {
    Family ends(sizeOf(points));
    ends.reserve(2.0 * sizeOf(segments));
    for (const Segment& segment : segments)
        ends.append(std::array{segment.from, segment.to});
    return ends.transposed();
}

void Mesh::mergeTwins() {
    const Family meeting = junctions();
    std::vector<int> segmentTo(points.size(), -1);
    std::vector<char> merged(segments.size());
    for (int vertex = 0; vertex < meeting.size(); ++vertex) {
        for (const int index : meeting[vertex]) {
            const int other = segments[index].beyond(vertex);
            if (other < vertex)
                continue;
            if (segmentTo[other] < 0 || segments[segmentTo[other]].beyond(other) != vertex) {
                segmentTo[other] = index;
                continue;
            }
            Segment& kept = segments[segmentTo[other]];
            const Way twin = segments[index].wayFrom(kept.from);
            kept.way = {kept.way.length, std::min(kept.way.onward, twin.onward),
                        std::min(kept.way.back, twin.back), kept.way.served || twin.served,
                        kept.way.open || twin.open};
            merged[index] = 1;
        }
    }
    std::size_t kept = 0;
    for (std::size_t k = 0; k < segments.size(); ++k) {
        if (merged[k] == 0)
            segments[kept++] = segments[k];
    }
    segments.resize(kept);
}

void Mesh::cut(int segment, double share, Point point, const Vec3& position) {
    const Segment whole = segments[segment];
    segments[segment] = {sizeOf(points), whole.to, whole.way.part(1 - share)};
    segments.push_back({whole.from, sizeOf(points), whole.way.part(share)});
    points.push_back(point);
    positions.push_back(position);
    endsLine.push_back(0);
}

void followDrawnLines(Mesh& mesh, const Projection& projection, const std::function<bool()>& cancelled) {
    // A chord of this length strays from its line by about 1 mm.
    constexpr double longestChord = 200;
    constexpr double mostParts = 5000;
    const Crs& crs = projection.crs().value();
    const double period = crs.fullTurn();
    const auto endsOf = [&](int segment) {
        Point a = mesh.points[mesh.segments[segment].from], b = mesh.points[mesh.segments[segment].to];
        Point& moved = isOnSeam(a, period) ? a : b;
        if (period > 0)
            moved.x += period * std::nearbyint(((&moved == &a ? b : a).x - moved.x) / period);
        return std::pair(a, b);
    };
    const auto cutAt = [&](int segment, double share, Point point) {
        const Segment& whole = mesh.segments[segment];
        const Vec3 &a = mesh.positions[whole.from], &b = mesh.positions[whole.to];
        const std::optional<LonLat> place = crs.toLonLat(point);
        const Vec3 position = place ? projection.frame().fromLonLat(*place) : Vec3{infinity};
        // Across a tear of the map, the drawn line is not the road.
        if (distance(position, between(a, b, share)) < distance(a, b))
            mesh.cut(segment, share, point, position);
    };
    for (int segment = 0, count = sizeOf(mesh.segments); period > 0 && segment < count; ++segment) {
        const auto [a, b] = endsOf(segment);
        const double seam = period / 2 * std::ceil(2 * std::min(a.x, b.x) / period);
        const bool wraps = b.x != mesh.points[mesh.segments[segment].to].x;
        if (wraps && seam > std::min(a.x, b.x) && seam < std::max(a.x, b.x)) {
            const double share = (seam - a.x) / (b.x - a.x);
            cutAt(segment, share, {seam, between(a, b, share).y});
        }
    }
    for (int segment = 0, count = sizeOf(mesh.segments); segment < count; ++segment) {
        const double parts = std::min(mostParts, std::ceil(mesh.segments[segment].way.length / longestChord));
        for (int left = static_cast<int>(parts); left > 1; --left) {
            checkCancelled(cancelled);
            const auto [a, b] = endsOf(segment);
            cutAt(segment, 1.0 / left, between(a, b, 1.0 / left));
        }
    }
}

Mesh meshOf(const RoadLines& lines, const Projection& projection, const RoadOptions& options,
            const std::function<bool()>& cancelled) {
    const Ruler ruler(projection);
    Mesh mesh;
    std::vector<Station> stations;
    // Vertices are numbered as they appear, so that the same lines give the same graph in any CRS.
    std::vector<int> vertexOf =
        firstAlike(lines.points(), projection.crs() ? projection.crs()->fullTurn() : 0);
    for (int k = 0; k < sizeOf(vertexOf); ++k) {
        if (k % stepsPerPoll == 0)
            checkCancelled(cancelled);
        if (vertexOf[k] < k) {
            vertexOf[k] = vertexOf[vertexOf[k]];
            continue;
        }
        vertexOf[k] = sizeOf(mesh.points);
        mesh.points.push_back(lines.points()[k]);
        stations.push_back(ruler.stationAt(lines.points()[k]));
        mesh.positions.push_back(ruler.inFrame(stations.back()));
    }
    mesh.endsLine.resize(mesh.points.size());
    mesh.segments.reserve(lines.points().size() - lines.parts().size());

    std::size_t begin = 0;
    for (auto part = lines.parts().begin(); part != lines.parts().end();) {
        const std::size_t line = part->line, firstSegment = mesh.segments.size();
        const RoadTraits& traits = lines.traits()[line];
        double length = 0;
        for (; part != lines.parts().end() && part->line == line; begin = part++->end) {
            mesh.endsLine[vertexOf[begin]] = mesh.endsLine[vertexOf[part->end - 1]] = 1;
            for (std::size_t k = begin; k + 1 < part->end; ++k) {
                const int from = vertexOf[k], to = vertexOf[k + 1];
                if (from == to)
                    continue;
                mesh.segments.push_back({from, to, {ruler.length(stations[from], stations[to])}});
                length += mesh.segments.back().way.length;
            }
        }
        for (std::size_t k = firstSegment; k < mesh.segments.size(); ++k) {
            Way& way = mesh.segments[k].way;
            const double cost = traits.cost && length > 0
                                    ? *traits.cost * (way.length / length)
                                    : costOf(way.length, traits.speed, options.strategy);
            way = {way.length, traits.forward ? cost : infinity, traits.backward ? cost : infinity,
                   traits.served, traits.open};
            if (options.travel == Travel::ToSites)
                way = way.reversed();
        }
    }
    checkCancelled(cancelled);
    mesh.mergeTwins();
    return mesh;
}

} // namespace facilitycover
