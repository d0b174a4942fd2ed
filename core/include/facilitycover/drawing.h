#pragma once

/// \file
/// Turns a cover into polygons. Every result is a valid multipolygon, across the antimeridian and over a pole
/// too, and is in the region's CRS unless stated. All functions throw Error or Cancelled.

#include <facilitycover/cover.h>
#include <facilitycover/transformation.h>

#include <functional>
#include <optional>
#include <vector>

namespace facilitycover {

/// A part of the region. The area is in square metres on the ground, and in square units in the plane.
struct Piece {
    Wkb shape; ///< no bytes when the piece is empty
    double area = 0;
};

struct Gaps {
    std::vector<Piece> pieces; ///< each connected piece, largest first
    double coveredShare = 1;   ///< of the region's area, from 0 to 1
};

/// One disc of the cover's radius for each site, drawn around the true circle so that together they contain
/// the region. `target` is the CRS to draw in, and applies only to a region on the ground.
std::vector<Wkb> drawBuffers(const Region& region, const Cover& cover, const std::optional<Crs>& target = {},
                             const std::function<bool()>& cancelled = {});
/// The same for a region on the ground, in a transformation's target and around the sites as it moves them.
std::vector<Wkb> drawBuffersThrough(const Transformation& toTarget, const Region& region, const Cover& cover,
                                    const std::function<bool()>& cancelled = {});

/// For each site, the part of the region that is nearest to it. Together they tile the region. The
/// result is checked against the sites, and one that is wrong is an Error.
std::vector<Piece> drawZones(const Region& region, const Cover& cover,
                             const std::function<bool()>& cancelled = {});

/// What lies farther than `distance` from every site.
Gaps drawGaps(const Region& region, const Cover& cover, double distance,
              const std::function<bool()>& cancelled = {});

} // namespace facilitycover
