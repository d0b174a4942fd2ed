#include "presentation/trip_profile.h"

#include <cmath>
#include <limits>

namespace facilitycover {
namespace {

/// As in the core, a cost that is this share above a limit is within it.
constexpr double costNoise = 1e-9;
/// A site on its customer may be this far from it by rounding.
constexpr double leastCost = 1e-12;

} // namespace

void TripProfile::add(double cost, double weight) {
    const double step = std::pow(10.0, std::floor(std::log10(std::max(cost, leastCost))) - 2);
    weights_[cost > leastCost ? std::ceil(cost * (1 - costNoise) / step) * step : 0] += weight;
}

void TripProfile::add(const TripProfile& other) {
    for (const auto& [cost, weight] : other.weights_)
        weights_[cost] += weight;
}

double TripProfile::weightWithin(double cost) const {
    double within = 0;
    for (auto bin = weights_.begin(); bin != weights_.end() && bin->first <= cost * (1 + costNoise); ++bin)
        within += bin->second;
    return within;
}

double TripProfile::costOfShare(double share) const {
    double missing = share * weightWithin(std::numeric_limits<double>::infinity());
    for (const auto& [cost, weight] : weights_)
        if ((missing -= weight) <= 0)
            return cost;
    return weights_.empty() ? 0 : weights_.rbegin()->first;
}

} // namespace facilitycover
