#pragma once

/// \file
/// Spots on roads.

#include "choice/costs.h"
#include "roads/graph.h"

namespace facilitycover {

inline RoadPlace placeOf(const Spot& spot) {
    return {spot.link, spot.share};
}

inline Spot spotOn(const Graph& graph, RoadPlace place) {
    return {-1, place.link, place.share, 0, graph.positionAt(place)};
}

inline Spot anySpotOf(const Graph& graph, const std::vector<Stretch>& stretches, Random& random) {
    const Stretch& stretch = stretches[random.below(sizeOf(stretches))];
    return spotOn(graph, {stretch.link, random.uniform(stretch.from, stretch.to)});
}

/// The cost from a place to a witness, given the costs to it from the ends of the place's link.
inline double costToWitness(const Graph& graph, RoadPlace place, const Spot& witness, double fromStart,
                            double fromEnd) {
    const Link& link = graph.links[place.link];
    const double direct =
        witness.link == place.link ? link.cost(place.share, witness.share) + witness.leg : infinity;
    return std::min({direct, link.cost(place.share, 0) + fromStart, link.cost(place.share, 1) + fromEnd});
}

} // namespace facilitycover
