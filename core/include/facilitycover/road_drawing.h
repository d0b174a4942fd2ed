#pragma once

/// \file
/// Turns served roads into polygons, as drawing.h does for discs. `ground` is Study::ground(), the roads are
/// those of a Service, and every result is a valid multipolygon in their CRS. A margin is in metres, or in
/// the plane in its own units. Roads are straight between their vertices in that CRS. Results are the same on
/// any number of threads. All functions throw Error or Cancelled.

#include <facilitycover/drawing.h>
#include <facilitycover/study.h>

namespace facilitycover {

/// For each of the sites, the ground within `margin` of its roads; no bytes for one that has none, or
/// with a margin of 0. The outline lies between 99% and 102% of the margin from the roads, and is not cut off
/// at the region's.
std::vector<Wkb> drawRoadBuffers(const Region& ground, const std::vector<ServedRoad>& roads, int siteCount,
                                 double margin, const Options& options = {});

/// For each of the sites, the part of the ground that is nearest to its roads. Together they tile the ground,
/// so roads without a site claim none of it, and there are no zones if no road has a site.
///
/// A road lies in its own site's zone, except within about a metre of another site's road. Nearly all of a
/// border is as far from the roads on its two sides to within 5%; the tip of a narrow wedge may be off by
/// half. Where different sites' roads cross or coincide all over the map, that metre grows until the zones
/// can be held.
std::vector<Piece> drawRoadZones(const Region& ground, const std::vector<ServedRoad>& roads, int siteCount,
                                 const Options& options = {});

/// The ground within `margin` of the lines, drawn as a buffer is, in connected pieces, largest first.
std::vector<Piece> drawRoadGaps(const Region& ground, const std::vector<Polyline>& beyond, double margin,
                                const Options& options = {});

} // namespace facilitycover
