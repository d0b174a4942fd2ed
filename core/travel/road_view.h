#pragma once

#include "roads/network_data.h"

#include <facilitycover/study.h>

namespace facilitycover {

/// Where a site or a demand point joins the roads.
struct Mooring {
    enum class State { Reached, OnStray, TooFar };

    RoadPlace place;
    double leg = infinity; ///< its length
    State state = State::TooFar;

    bool isReached() const { return state == State::Reached; }
};

/// A network as one study sees it: from its CRS, and with the pieces that it keeps.
class RoadView {
public:
    /// The scope must have roads, and outlive this.
    RoadView(const Scope& scope, const std::function<bool()>& cancelled);

    const NetworkData& network() const { return *network_; }
    const Graph& graph() const { return network_->graph; }
    bool keeps(const Link& link) const { return link.piece >= 0 && kept_[link.piece] != 0; }
    bool isOpen(const Link& link) const { return link.way.open && keeps(link); }

    /// What lies in the region, in the order of the links.
    const std::vector<Stretch>& keptStretches() const { return keptStretches_; }
    const std::vector<Stretch>& strayStretches() const { return strayStretches_; }

    /// Far more than coordinates are rounded by, and far less than anyone cares about: as a length, and in
    /// the study's coordinates.
    double hair() const;
    double hairOnMap() const;

    /// From the study's coordinates. Empty where the network's CRS cannot show the point.
    std::optional<Vec3> inFrame(Point point) const;
    Mooring moor(Point point) const;
    /// Into the study's coordinates. Both throw Error where its CRS cannot show the road.
    Point pointAt(RoadPlace place) const;
    Polyline lineOf(const Stretch& stretch) const;

    /// In rising order, the links that may meet a box of the study's map.
    std::vector<int> linksNear(const Box& box) const;
    /// The parts of some links that lie in the polygons or along their edges.
    std::vector<Stretch> clip(const std::vector<int>& links, const GEOSGeometry* polygons,
                              const std::function<bool()>& cancelled) const;

private:
    std::optional<Point> fromRoads(Point point) const;
    std::optional<Station> stationAt(Point point) const;
    Point inStudy(Point onRoads) const;

    const NetworkData* network_;
    std::optional<Transformation> toRoads_;
    std::optional<Crs> crs_; ///< the study's
    std::vector<char> kept_; ///< for each piece
    std::vector<Stretch> keptStretches_;
    std::vector<Stretch> strayStretches_;
};

} // namespace facilitycover
