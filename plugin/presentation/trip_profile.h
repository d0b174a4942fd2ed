#pragma once

#include <map>

namespace facilitycover {

/// How much demand has trips of each cost. Costs are rounded up to three significant digits, so a million
/// trips take little room, regions add up, and the weight within a round cost is still exact.
class TripProfile {
public:
    void add(double cost, double weight);
    void add(const TripProfile& other);

    bool isEmpty() const { return weights_.empty(); }
    /// Of the trips that cost at most so much.
    double weightWithin(double cost) const;
    /// The least cost within which a share of the trips' weight lies; 0 without trips.
    double costOfShare(double share) const;
    /// By rising cost.
    const std::map<double, double>& weights() const { return weights_; }

private:
    std::map<double, double> weights_;
};

} // namespace facilitycover
