#pragma once

/// \file
/// The form in which a network is searched. A *link* is a run of like segments from one *node* to the next,
/// so cost and length grow evenly along it.

#include "roads/mesh.h"

namespace facilitycover {

struct Link {
    int from = 0; ///< nodes
    int to = 0;
    int first = 0; ///< its vertices in Graph::points
    int last = 0;
    int piece = -1; ///< none for a link between pieces
    Way way;

    /// The cost of going along it from one share of its length to another.
    double cost(double start, double end) const {
        return start == end ? 0 : start < end ? (end - start) * way.onward : (start - end) * way.back;
    }
    bool isOneWay() const { return way.onward == infinity || way.back == infinity; }
};

struct RoadPlace {
    int link = -1;
    double share = 0;
};

/// A part of a link, between two shares of its length.
struct Stretch {
    int link = 0;
    double from = 0;
    double to = 1;
};

/// Those of one link, among some that are in order.
inline std::pair<const Stretch*, const Stretch*> stretchesOn(const std::vector<Stretch>& stretches,
                                                             int link) {
    return std::equal_range(stretches.data(), stretches.data() + stretches.size(), Stretch{link},
                            [](const Stretch& a, const Stretch& b) { return a.link < b.link; });
}

/// A link as seen from one of its nodes.
struct Arc {
    int node = 0; ///< at the other end
    int link = 0;
    double out = 0; ///< the cost of going there
    double in = 0;  ///< and of coming from there
};

struct Graph {
    std::vector<Link> links;
    // For the vertices of each link in turn. A segment has the number of its first vertex.
    std::vector<Point> points;
    Positions positions;
    std::vector<double> shares;
    std::vector<int> linkOf;

    /// Those of each node in turn. Links between pieces have none.
    std::vector<Arc> arcs;
    std::vector<int> firstArc;
    std::vector<double> pieceLengths;

    int nodeCount() const { return sizeOf(firstArc) - 1; }
    template <class Visit>
    void forArcsOf(int node, const Visit& visit) const {
        std::for_each(arcs.begin() + firstArc[node], arcs.begin() + firstArc[node + 1], visit);
    }

    /// The segment that holds a place, and the share of the way along that.
    std::pair<int, double> segmentAt(RoadPlace place) const;
    RoadPlace placeOn(int segment, double along) const {
        return {linkOf[segment], along == 1
                                     ? shares[segment + 1]
                                     : shares[segment] + along * (shares[segment + 1] - shares[segment])};
    }
    Point pointAt(RoadPlace place) const;
    Vec3 positionAt(RoadPlace place) const;
    Polyline lineOf(const Stretch& stretch) const;
    double lengthOf(const Stretch& stretch) const {
        return (stretch.to - stretch.from) * links[stretch.link].way.length;
    }
};

/// `period` is how far east the map repeats, or 0.
Graph graphOf(const Mesh& mesh, double period);

/// Gives each link its piece, and leaves the arcs of those that have one. `nodeCount` is the number of nodes.
void findPieces(Graph& graph, int nodeCount);

} // namespace facilitycover
