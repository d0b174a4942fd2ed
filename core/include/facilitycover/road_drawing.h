#pragma once

/// \file
/// Turns served roads into polygons, as drawing.h does for discs. `ground` is Study::ground(), the roads are
/// those of a Service, and every result is a valid multipolygon in their CRS. A margin is in metres, or in
/// the plane in its own units. All functions throw Error or Cancelled.

#include <facilitycover/drawing.h>
#include <facilitycover/study.h>

namespace facilitycover {

/// For each of the sites, the ground within `margin` of its roads; no bytes for one that has none.
std::vector<Wkb> drawRoadBuffers(const Region& ground, const std::vector<ServedRoad>& roads, int siteCount,
                                 double margin, const Options& options = {});

/// For each of the sites, the part of the ground that is nearest to its roads. Together they tile the ground.
std::vector<Piece> drawRoadZones(const Region& ground, const std::vector<ServedRoad>& roads, int siteCount,
                                 const Options& options = {});

/// The ground within `margin` of the lines, as connected pieces, largest first.
std::vector<Piece> drawRoadGaps(const Region& ground, const std::vector<Polyline>& beyond, double margin,
                                const Options& options = {});

} // namespace facilitycover
