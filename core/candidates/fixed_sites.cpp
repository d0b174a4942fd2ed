#include "candidates/fixed_sites.h"

namespace facilitycover {
namespace {

StationTree treeOf(const Ruler& ruler, const std::vector<Point>& points) {
    std::vector<Station> stations;
    for (const Point point : points)
        stations.push_back(ruler.stationAt(point));
    return {ruler, std::move(stations)};
}

} // namespace

FixedSites::FixedSites(const Problem& problem, const std::vector<Point>& existing)
    : problem_(problem), ruler_(problem.region.projection), existing_(treeOf(ruler_, existing)),
      candidateTree_(ruler_, {}) {
    if (!problem.siting.isDiscrete())
        return;
    std::vector<Point> positions;
    for (const Siting::Candidate& candidate : problem.siting.candidates()) {
        candidates_.push_back({sizeOf(candidates_), -1, 0, 0, candidate.at});
        positions.push_back(candidate.position);
    }
    candidateTree_ = treeOf(ruler_, positions);
}

Positions FixedSites::layoutOf(const Spots& sites) const {
    Positions positions = problem_.existing;
    for (const Spot& site : sites)
        positions.push_back(site.at);
    return positions;
}

std::vector<Station> FixedSites::stationsOf(const Spots& sites) const {
    std::vector<Station> stations;
    for (int k = 0; k < problem_.firstNew(); ++k)
        stations.push_back(existing_[k]);
    for (const Spot& site : sites)
        stations.push_back(stationOf(site));
    return stations;
}

Priced FixedSites::nearestCandidate(const Station& point, double leg) const {
    const Label nearest = candidateTree_.nearest(point);
    return {candidates_[nearest.site], nearest.cost + leg};
}

double FixedSites::explore(Witness& witness, const Station& point) const {
    const double leg = witness.point.leg;
    witness.candidates.clear();
    candidateTree_.near(point, witness.limit - leg, [&](int index, double length) {
        witness.candidates.push_back({index, length + leg});
    });
    sortByCost(witness.candidates);
    return 0.5 + (0.1 + ruler_.workAt(witness.limit)) * sizeOf(witness.candidates);
}

} // namespace facilitycover
