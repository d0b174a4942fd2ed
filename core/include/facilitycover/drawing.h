#pragma once

/// \file
/// Turns a cover into polygons. Every result is a valid multipolygon, across the antimeridian and over a pole
/// too, and is in the region's CRS unless stated. Results are the same on any number of threads. All
/// functions throw Error or Cancelled.

#include <facilitycover/cover.h>
#include <facilitycover/transformation.h>

#include <functional>
#include <optional>
#include <type_traits>
#include <utility>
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

/// How a drawing runs. Of the Options it heeds `threads`, `progress` and `cancelled`. A callback alone stands
/// for `cancelled`, on the caller's thread.
struct Pace {
    Pace() { options.threads = 1; }
    Pace(Options given) : options(std::move(given)) {}
    template <class Callback,
              class = std::enable_if_t<std::is_convertible_v<Callback, std::function<bool()>>>>
    Pace(Callback cancelled) : Pace() {
        options.cancelled = std::move(cancelled);
    }

    Options options;
};

/// One disc of the cover's radius for each site, drawn around the true circle so that together they contain
/// the region. `target` is the CRS to draw in, and applies only to a region on the ground.
std::vector<Wkb> drawBuffers(const Region& region, const Cover& cover, const std::optional<Crs>& target = {},
                             const Pace& pace = {});
/// The same for a region on the ground, in a transformation's target and around the sites as it moves them.
std::vector<Wkb> drawBuffersThrough(const Transformation& toTarget, const Region& region, const Cover& cover,
                                    const Pace& pace = {});

/// For each site, the part of the region that is nearest to it. Together they tile the region. The
/// result is checked against the sites, and one that is wrong is an Error.
std::vector<Piece> drawZones(const Region& region, const Cover& cover, const Pace& pace = {});
/// The areas of those zones, in a small part of the time. Their borders agree to 1e-4 of the radius. Only
/// zones that span many hundreds of kilometres are drawn for this.
std::vector<double> zoneAreas(const Region& region, const Cover& cover, const Pace& pace = {});

/// What lies farther than `distance` from every site.
Gaps drawGaps(const Region& region, const Cover& cover, double distance, const Pace& pace = {});

} // namespace facilitycover
