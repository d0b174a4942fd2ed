#include "drawing/borders.h"

#include "geometry/cell.h"

#include <map>
#include <numeric>

namespace facilitycover {
namespace {

/// Ends of edges nearer than this share of the resolution are one junction: four sites on a circle, or
/// rounding.
constexpr double junctionShare = 0.2;
/// Beyond this chord of the unit sphere, borders are followed all the way round.
constexpr double hemisphereChord = 1.3;

/// A stretch of a bisector, and the third site at each end.
struct Span {
    std::array<double, 2> ends{-infinity, infinity};
    std::array<int, 2> thirds{-1, -1};

    void narrow(double low, double high, int third) {
        if (low > ends[0]) {
            ends[0] = low;
            thirds[0] = third;
        }
        if (high < ends[1]) {
            ends[1] = high;
            thirds[1] = third;
        }
    }
};

Borders::Edge bisector(const Frame& frame, const Positions& sites, int first, int second) {
    const Vec3 across = unit(sites[second] - sites[first]);
    Vec3 middle = (sites[first] + sites[second]) * 0.5;
    if (!frame.isPlane() && norm(frame.normal(middle)) < 1e-3) {
        // Nearly opposite sites have no clear midpoint, and any point of their bisector will do.
        middle = frame.fromNormal(unit(cross(across, frame.tangents(sites[first]).u)));
    } else {
        middle = frame.toSurface(middle);
    }
    return {{first, second}, {}, {}, middle, cross(frame.normal(middle), across)};
}

/// Where the bisector is inside all of the cell's other walls. Each wall allows half of a line or a circle.
Span spanWithin(const Frame& frame, const Borders::Edge& edge, const Cell& cell) {
    const double curvature = frame.curvature();
    const double halfTurn = frame.isPlane() ? infinity : pi / curvature;
    Span span;
    for (const Cell::Wall& wall : cell.walls()) {
        if (wall.neighbour == edge.sites[1])
            continue;
        const double slope = dot(wall.normal, edge.along);
        const double run = -wall.height(edge.middle) / slope;
        const double crossing = frame.isPlane() ? run : std::atan(curvature * run) / curvature;
        double low = std::signbit(slope) ? crossing : frame.isPlane() ? -infinity : crossing - halfTurn;
        double high = !std::signbit(slope) ? crossing : frame.isPlane() ? infinity : crossing + halfTurn;
        if (!frame.isPlane() && span.thirds[0] >= 0) {
            const double turns = std::round((span.ends[0] + span.ends[1] - low - high) / (4 * halfTurn));
            low += turns * 2 * halfTurn;
            high += turns * 2 * halfTurn;
        }
        span.narrow(low, high, wall.neighbour);
    }
    return span;
}

void limitToCap(Span& span, const Frame& frame, double distanceToMiddle, double cap) {
    const double curvature = frame.curvature();
    if (cap * curvature > hemisphereChord) {
        if (span.thirds[0] < 0)
            span.ends = {-pi / curvature, pi / curvature};
        return;
    }
    const double squaredChord = square(cap) - square(distanceToMiddle);
    const double chord =
        squaredChord > 0 ? std::sqrt(squaredChord / (1 - square(distanceToMiddle * curvature) / 2)) : 0;
    const double length = frame.isPlane() ? chord : frame.angle(chord) / curvature;
    span.narrow(-length, length, -1);
}

/// Gives the edges that meet one junction: the first of those that have the same three sites, or that are at
/// the same place.
void mergeJunctions(Borders& borders, const Frame& frame, const Positions& sites, double sameJunction,
                    Run& run) {
    Positions places;
    for (const Borders::Junction& junction : borders.junctions)
        places.push_back(junction.at);
    std::vector<int> parent(places.size());
    std::iota(parent.begin(), parent.end(), 0);
    const auto firstOf = [&](int junction) {
        while (parent[junction] != junction)
            junction = parent[junction] = parent[parent[junction]];
        return junction;
    };
    const auto join = [&](int a, int b) {
        const int one = firstOf(a), other = firstOf(b);
        parent[std::max(one, other)] = std::min(one, other);
    };

    const PointTree tree(places);
    std::map<std::pair<std::array<int, 3>, bool>, int> bySites;
    for (int k = 0; k < sizeOf(places); ++k) {
        run.poll();
        run.advance(0.5 + 0.5 * k / sizeOf(places));
        tree.near(places[k], square(sameJunction), [&](int other, const Vec3&, double) { join(k, other); });
        std::array<int, 3> three = borders.junctions[k].sites;
        if (three[2] < 0)
            continue;
        std::sort(three.begin(), three.end());
        // Three sites have a junction on each side of the Earth.
        const Vec3 turn = cross(sites[three[1]] - sites[three[0]], sites[three[2]] - sites[three[0]]);
        join(k, bySites.try_emplace({three, dot(turn, frame.normal(places[k])) > 0}, k).first->second);
    }
    for (Borders::Edge& edge : borders.edges)
        for (int& junction : edge.junctions)
            junction = firstOf(junction);
}

} // namespace

Vec3 Borders::Edge::at(const Frame& frame, double length) const {
    if (frame.isPlane())
        return middle + along * length;
    const double angle = length * frame.curvature();
    return middle + along * (std::sin(angle) / frame.curvature()) -
           frame.normal(middle) * (2 * square(std::sin(angle / 2)) / frame.curvature());
}

Borders findBorders(const Frame& frame, const Positions& sites, const PointTree& tree, double resolution,
                    double cap, Run& run) {
    const double sameJunction = junctionShare * resolution;
    if (cap * frame.curvature() > hemisphereChord)
        cap = 2.01 / frame.curvature();
    Borders borders;
    Cell cell;
    for (int site = 0; site < sizeOf(sites); ++site) {
        run.poll();
        run.advance(0.5 * site / sizeOf(sites));
        cell.build(frame, sites, tree, site, cap);
        for (const Cell::Wall& wall : cell.walls()) {
            if (wall.neighbour < site)
                continue;
            Borders::Edge edge = bisector(frame, sites, site, wall.neighbour);
            Span span = spanWithin(frame, edge, cell);
            limitToCap(span, frame, distance(edge.middle, sites[site]), cap);
            if (!(span.ends[1] - span.ends[0] > sameJunction / 2))
                continue;
            edge.ends = span.ends;
            for (const int end : {0, 1}) {
                edge.junctions[end] = sizeOf(borders.junctions);
                borders.junctions.push_back(
                    {edge.at(frame, span.ends[end]), {site, wall.neighbour, span.thirds[end]}});
            }
            borders.edges.push_back(edge);
        }
    }
    mergeJunctions(borders, frame, sites, sameJunction, run);
    return borders;
}

} // namespace facilitycover
