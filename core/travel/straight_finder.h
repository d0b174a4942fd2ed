#pragma once

#include "region/station_tree.h"
#include "travel/finder.h"

namespace facilitycover {

/// As the crow flies.
class StraightFinder : public Finder {
public:
    using StationOf = std::function<Station(const Spot&)>;

    /// `stationOf` is for the spots that it is asked from.
    StraightFinder(const Ruler& ruler, std::vector<Station> targets, StationOf stationOf)
        : ruler_(ruler), tree_(ruler, std::move(targets)), stationOf_(std::move(stationOf)) {}

    double near(const Spots& from, double limit, std::vector<Reach>& found) const override {
        const Station first = stationOf_(from.front());
        double spread = 0;
        for (int k = 1; k < sizeOf(from); ++k)
            spread = std::max(spread, ruler_.length(first, stationOf_(from[k])) * (1 + optimalityTolerance));
        found.clear();
        tree_.near(first, limit + spread, [&](int index, double length) {
            if (length - spread <= limit)
                found.push_back({index, std::max(0.0, length - spread)});
        });
        return 0.5 + 0.03 * sizeOf(from) + (0.03 + ruler_.workAt(limit)) * sizeOf(found);
    }

private:
    const Ruler ruler_;
    const StationTree tree_;
    const StationOf stationOf_;
};

} // namespace facilitycover
