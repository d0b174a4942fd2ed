#pragma once

#include "base/allowance.h"
#include "problem/problem.h"

namespace facilitycover {

// A witness is a point of the traced region. What it takes to cover some witnesses, it takes at least to
// cover the region.

/// How far a point of a traced outline, at `norm` from the frame's origin, may lie from the outline as drawn.
double tracingError(const Frame& frame, double norm = 1);

/// Nearer to an outline than this, the chart in which Shape::contains works may put a point on the wrong
/// side.
double sideDoubt(const Frame& frame, const Vec3& p);

/// The point itself if it is surely inside the region, and otherwise the nearest point of the outline.
Vec3 witnessNear(const Shape& region, const Vec3& p);

/// Whether the outline comes within `reach` of a point, or so near to that as to put Shape::contains in
/// doubt.
bool isNearOutline(const Shape& shape, const Vec3& p, double reach);

/// Witnesses along the outline, at most half of `spacing` apart, with all of its headlands and islands.
Positions sampleOutline(const Shape& region, double spacing, Allowance& allowance);

struct Samples {
    Positions points;
    int onOutline = 0; ///< these come first
};

/// Witnesses all over the region, about `spacing` apart inside it.
Samples sampleRegion(const Shape& region, double spacing, Random& random, Allowance& allowance);

/// The zones of some sites, with each one's reach exact within `tolerance`.
Zones surveyZones(const Shape& region, const Positions& sites, double tolerance, Allowance& allowance);

/// The corners that lie well beyond `radius`, worst first, and about one for each zone.
Positions missedCorners(const Zones& zones, double radius);

/// The witnesses that lie farther than `radius` from every existing site.
Positions beyondExisting(const Problem& problem, const Positions& witnesses, double radius);

} // namespace facilitycover
