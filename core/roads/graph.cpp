#include "roads/graph.h"

namespace facilitycover {
namespace {

bool areAlike(const Way& a, const Way& b) {
    const auto sameRate = [&](double first, double second) {
        constexpr double rounding = 1e-12;
        return first == infinity || second == infinity
                   ? first == second
                   : std::abs(first * b.length - second * a.length) <= rounding * first * b.length;
    };
    return a.length > 0 && b.length > 0 && a.served == b.served && a.open == b.open &&
           sameRate(a.onward, b.onward) && sameRate(a.back, b.back);
}

class Linker {
public:
    Linker(const Mesh& mesh, double period)
        : mesh_(mesh), period_(period), junctions_(mesh.junctions()), nodeOf_(mesh.points.size(), -1),
          taken_(mesh.segments.size()) {}

    Graph run() {
        std::vector<int> starts;
        for (int vertex = 0; vertex < junctions_.size(); ++vertex) {
            if (junctions_[vertex].size() > 0 && !leadsThrough(vertex)) {
                nodeOf_[vertex] = nodeCount_++;
                starts.push_back(vertex);
            }
        }
        for (const int vertex : starts) {
            for (const int segment : junctions_[vertex])
                follow(vertex, segment);
        }
        // What is left are rings with no junction.
        for (int segment = 0; segment < sizeOf(taken_); ++segment) {
            if (taken_[segment] == 0) {
                nodeOf_[mesh_.segments[segment].from] = nodeCount_++;
                follow(mesh_.segments[segment].from, segment);
            }
        }
        findPieces(graph_, nodeCount_);
        return std::move(graph_);
    }

private:
    bool leadsThrough(int vertex) const {
        const Family::Members meeting = junctions_[vertex];
        return meeting.size() == 2 && !isOnSeam(mesh_.points[vertex], period_) &&
               areAlike(mesh_.segments[meeting.first[0]].wayFrom(vertex).reversed(),
                        mesh_.segments[meeting.first[1]].wayFrom(vertex));
    }

    void addVertex(int vertex, double length) {
        graph_.points.push_back(mesh_.points[vertex]);
        graph_.positions.push_back(mesh_.positions[vertex]);
        graph_.shares.push_back(length);
        graph_.linkOf.push_back(sizeOf(graph_.links));
    }

    void follow(int vertex, int segment) {
        if (taken_[segment] != 0)
            return;
        Link link{nodeOf_[vertex], 0, sizeOf(graph_.points), 0, -1, {0, 0, 0}};
        addVertex(vertex, 0);
        while (true) {
            taken_[segment] = 1;
            const Way way = mesh_.segments[segment].wayFrom(vertex);
            link.way = {link.way.length + way.length, link.way.onward + way.onward, link.way.back + way.back,
                        way.served, way.open};
            vertex = mesh_.segments[segment].beyond(vertex);
            addVertex(vertex, link.way.length);
            if (nodeOf_[vertex] >= 0)
                break;
            segment = junctions_[vertex].first[junctions_[vertex].first[0] == segment ? 1 : 0];
        }
        link.to = nodeOf_[vertex];
        link.last = sizeOf(graph_.points) - 1;
        for (int k = link.first + 1; k <= link.last; ++k)
            graph_.shares[k] = k == link.last ? 1 : graph_.shares[k] / link.way.length;
        if (period_ > 0)
            unwrap(link);
        graph_.links.push_back(link);
    }

    /// Keeps a link in one piece on the map, where most of it was drawn.
    void unwrap(const Link& link) {
        std::vector<Point>& points = graph_.points;
        int anchor = (link.first + link.last) / 2;
        if (isOnSeam(points[anchor], period_))
            ++anchor; // either side of the seam may have given this vertex
        const auto bringTo = [&](int k, int neighbour) {
            points[k].x -= period_ * std::nearbyint((points[k].x - points[neighbour].x) / period_);
        };
        for (int k = anchor + 1; k <= link.last; ++k)
            bringTo(k, k - 1);
        for (int k = anchor - 1; k >= link.first; --k)
            bringTo(k, k + 1);
    }

    const Mesh& mesh_;
    const double period_;
    const Family junctions_;
    std::vector<int> nodeOf_;
    std::vector<char> taken_;
    int nodeCount_ = 0;
    Graph graph_;
};

} // namespace

std::pair<int, double> Graph::segmentAt(RoadPlace place) const {
    const Link& link = links[place.link];
    const auto next =
        std::upper_bound(shares.begin() + link.first + 1, shares.begin() + link.last, place.share);
    const double span = *next - next[-1];
    return {static_cast<int>(next - shares.begin()) - 1, span > 0 ? (place.share - next[-1]) / span : 0};
}

Point Graph::pointAt(RoadPlace place) const {
    const auto [segment, along] = segmentAt(place);
    return between(points[segment], points[segment + 1], along);
}

Vec3 Graph::positionAt(RoadPlace place) const {
    const auto [segment, along] = segmentAt(place);
    return between(positions[segment], positions[segment + 1], along);
}

Polyline Graph::lineOf(const Stretch& stretch) const {
    Polyline line{pointAt({stretch.link, stretch.from})};
    for (int k = segmentAt({stretch.link, stretch.from}).first + 1; shares[k] < stretch.to; ++k)
        line.push_back(points[k]);
    line.push_back(pointAt({stretch.link, stretch.to}));
    return line;
}

Graph graphOf(const Mesh& mesh, double period) {
    return Linker(mesh, period).run();
}

} // namespace facilitycover
