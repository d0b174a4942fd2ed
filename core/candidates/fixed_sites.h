#pragma once

#include "choice/costs.h"
#include "problem/problem.h"
#include "region/station_tree.h"

namespace facilitycover {

/// A problem's existing sites and its candidates, with their true distances as the crow flies. Allowed points
/// count as candidates only where nothing else is allowed.
class FixedSites {
public:
    /// `existing` are in the layer's coordinates.
    FixedSites(const Problem& problem, const std::vector<Point>& existing);

    const Spots& candidates() const { return candidates_; }
    /// The existing sites, and then these.
    Positions layoutOf(const Spots& sites) const;
    std::vector<Station> stationsOf(const Spots& sites) const;
    Station stationOf(const Spot& site) const {
        return site.index >= 0 ? candidateTree_[site.index] : ruler_.stationAt(site.at);
    }

    double fromExisting(const Station& point) const { return existing_.nearest(point).cost; }
    Priced nearestCandidate(const Station& point, double leg) const;
    /// As Costs::explore().
    double explore(Witness& witness, const Station& point) const;

private:
    const Problem& problem_;
    Ruler ruler_;
    Spots candidates_;
    StationTree existing_;
    StationTree candidateTree_;
};

} // namespace facilitycover
