#pragma once

#include "travel/road_view.h"

namespace facilitycover {

/// A demand point in the region.
struct Customer {
    int index = 0; ///< in Scope::demand
    double weight = 0;
    Vec3 at;         ///< in the frame of the network, or else of the ground
    Station station; ///< without roads
    Mooring mooring; ///< with roads
};

/// What a Study holds.
struct StudyData {
    Scope scope;
    std::optional<Region> ground;
    std::optional<RoadView> roads;
    std::vector<Customer> customers;
    /// Of the kept stretches, those that are no ferry. Without demand they are what is served.
    std::vector<Stretch> servedRoads;
    /// In rising order, those with something to serve.
    std::vector<int> pieces;

    bool hasDemand() const { return scope.demand != nullptr; }
    Point positionOf(const Customer& customer) const { return (*scope.demand)[customer.index].position; }
};

/// A region a little larger than the convex hull of some points.
Region outlineAround(std::vector<Point> points, const std::optional<Crs>& crs,
                     const std::function<bool()>& cancelled);

} // namespace facilitycover
