#pragma once

#include "search/survey.h"

namespace facilitycover {

struct Polishing {
    int maxSteps = 0;
    /// Stops at gains below this share of the radius, and follows the outline as closely.
    double precision = 0;
    /// Gives up once it is unlikely to get below this radius.
    double toBeat = infinity;
    /// Minimises geodesics on the ellipsoid, which is slower, rather than chords of the frame.
    bool onEllipsoid = false;
};

/// The search's exact local method: brings the sites of a whole patch onto allowed ground, and then to a
/// local minimum of the radius itself. Each step moves all sites together, by the linearised corners.
Layout polish(Surveyor& surveyor, Patch patch, const Polishing& polishing);

} // namespace facilitycover
