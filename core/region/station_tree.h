#pragma once

#include "base/label.h"
#include "geometry/point_tree.h"
#include "region/ruler.h"

namespace facilitycover {

/// Finds positions by their true distances.
class StationTree {
public:
    StationTree(const Ruler& ruler, std::vector<Station> stations)
        : ruler_(ruler), stations_(std::move(stations)) {
        Positions positions;
        for (const Station& station : stations_)
            positions.push_back(station.inSpace);
        tree_.build(positions);
    }

    const Station& operator[](int index) const { return stations_[index]; }

    /// Calls `visit(index, length)` for those within a limit, which the visitor may lower.
    template <class Visit>
    void near(const Station& from, const double& limit, const Visit& visit) const {
        const auto squared = [&] { return square(limit * (1 + 2 * Label::tie)); };
        double squaredLimit = squared();
        tree_.near(from.inSpace, squaredLimit, [&](int index, const Vec3&, double) {
            if (const double length = ruler_.length(from, stations_[index]); square(length) <= squaredLimit)
                visit(index, length);
            squaredLimit = squared();
        });
    }

    /// The lowest in a tie.
    Label nearest(const Station& from) const {
        Label best;
        near(from, best.cost, [&](int index, double length) {
            if (const Label label{length, index}; label.beats(best))
                best = label;
        });
        return best;
    }

private:
    Ruler ruler_;
    std::vector<Station> stations_;
    PointTree tree_;
};

} // namespace facilitycover
