#include "travel/road_places.h"

#include "travel/road_spots.h"

namespace facilitycover {
namespace {

constexpr double mostSamples = 150'000;
/// As a share of the limit.
constexpr double leastSlack = 0.002;

/// The most that it costs to get to a point of a stretch from the better of its ends.
double costInto(const Graph& graph, const Stretch& stretch) {
    const Way& way = graph.links[stretch.link].way;
    return way.onward > 0 && way.back > 0 ? (stretch.to - stretch.from) / (1 / way.onward + 1 / way.back) : 0;
}

} // namespace

/// Between two customers on a road, the cost to each is the lesser of two straight lines. So the sum of the
/// costs is least at a customer or at an end (Hakimi, 1964).
Places placesOnRoads(const Graph& graph, const RoadSiting& siting, const Spots& customers,
                     std::optional<double> limit) {
    Places places;
    if (limit) {
        for (const Stretch& stretch : siting.stretches())
            places.slack += costInto(graph, stretch) / mostSamples;
        places.slack = std::max(places.slack, leastSlack * *limit);
    }
    std::vector<char> isTaken(graph.nodeCount());
    const auto add = [&](RoadPlace place) {
        const Link& link = graph.links[place.link];
        const bool isNode = place.share == 0 || place.share == 1;
        if (!isNode || std::exchange(isTaken[place.share == 0 ? link.from : link.to], 1) == 0)
            places.spots.push_back(spotOn(graph, place));
    };
    for (const Stretch& stretch : siting.stretches()) {
        add({stretch.link, stretch.from});
        add({stretch.link, stretch.to});
        const double parts = limit ? std::ceil(costInto(graph, stretch) / places.slack) : 1;
        for (int k = 1; k < parts; ++k)
            add({stretch.link, stretch.from + (stretch.to - stretch.from) * k / parts});
    }
    for (const Spot& customer : customers) {
        if (!limit && siting.allows(placeOf(customer)))
            add(placeOf(customer));
    }
    return places;
}

} // namespace facilitycover
