#pragma once

#include "drawing/borders.h"
#include "drawing/stroke.h"

namespace facilitycover {

/// Carries borders from the frame's sphere to the ellipsoid, where a bisector lies a little to one side.
class GroundBorders {
public:
    /// The arguments must outlive this. Without `correct`, the sphere's bisectors are taken as they are.
    GroundBorders(const Frame& frame, const Positions& sites, const Borders& borders, bool correct);

    /// Runs exactly from the place of one junction to that of the other. It must not outlive this.
    Curve curveOf(const Borders::Edge& edge) const;

private:
    /// How much farther one site is than another, in metres, and how that grows to the east and the north.
    struct Imbalance {
        double metres = 0;
        Point slope;
        double distance = 0;
    };

    Imbalance imbalance(LonLat at, int first, int second) const;
    LonLat balance(LonLat at, int first, int second, double residue) const;
    LonLat settle(const Borders::Junction& junction) const;

    const Frame& frame_;
    const Positions& sites_;
    const Borders& borders_;
    bool correct_;
    std::vector<LonLat> sitePlaces_;
};

} // namespace facilitycover
