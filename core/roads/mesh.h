#pragma once

/// \file
/// The first form of a network: its vertices, and the straight segments between them.

#include "region/ruler.h"
#include "setcover/family.h"

#include <facilitycover/roads.h>

namespace facilitycover {

/// What a road is like. The costs are those of going away from a site, whichever way people travel.
struct Way {
    double length = 0;
    double onward = infinity; ///< the cost from its start to its end; infinite against a one-way road
    double back = infinity;
    bool served = false;
    bool open = false;

    Way reversed() const { return {length, back, onward, served, open}; }
    Way part(double share) const {
        const auto scaled = [&](double cost) { return cost == infinity ? cost : cost * share; };
        return {length * share, scaled(onward), scaled(back), served, open};
    }
};

struct Segment {
    int from = 0;
    int to = 0;
    Way way;

    int beyond(int vertex) const { return vertex == from ? to : from; }
    Way wayFrom(int vertex) const { return vertex == from ? way : way.reversed(); }
};

struct Mesh {
    std::vector<Point> points;
    Positions positions;
    std::vector<Segment> segments; ///< no two with the same ends
    std::vector<char> endsLine;    ///< for each vertex

    /// For each vertex, the segments that meet at it.
    Family junctions() const;
    /// Makes one of the segments with the same two ends, with the least cost each way.
    void mergeTwins();
    /// Cuts a segment at a share of it, at a new vertex. The segment keeps the part after the cut.
    void cut(int segment, double share, Point point, const Vec3& position);
};

Mesh meshOf(const RoadLines& lines, const Projection& projection, const RoadOptions& options,
            const std::function<bool()>& cancelled);

/// Whether a point is where a map in degrees may end: at 180, or for longitudes that run to 360, there or at
/// 0.
inline bool isOnSeam(Point point, double period) {
    return period > 0 && std::fmod(point.x, period / 2) == 0;
}

/// A segment is straight on the map, and so bends on the ground. This divides the long ones until their
/// chords follow them, and cuts those that cross the seam of a map in degrees. Lengths and costs stay as they
/// were.
void followDrawnLines(Mesh& mesh, const Projection& projection, const std::function<bool()>& cancelled);

/// The cost of going so far at a speed in km/h.
inline double costOf(double length, double speed, Strategy strategy) {
    return strategy == Strategy::Fastest ? length * 0.06 / speed : length;
}

/// Long loops look for a cancellation once in so many steps.
constexpr int stepsPerPoll = 1 << 14;

} // namespace facilitycover
