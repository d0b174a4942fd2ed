#pragma once

#include "base/run.h"
#include "drawing/nibs.h"

namespace facilitycover {

/// What a nib covers as it is drawn along a straight line.
struct Capsule {
    Point from;
    Point to;
    const Nib* nib = nullptr;

    Box box() const;
};

/// The union, as a valid multipolygon, with each nib a little enlarged. For a city's roads it takes a
/// small part of the time of GEOS's buffer or union, which build every crossing before they drop most.
geos::Geometry uniteCapsules(const std::vector<Capsule>& capsules, Run& run);

} // namespace facilitycover
