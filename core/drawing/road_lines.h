#pragma once

/// \file
/// What the drawings of roads ask of their input.

#include <facilitycover/study.h>

#include <cmath>

namespace facilitycover {

/// The lines of each site. Throws Error for a road of a site beyond the count.
inline std::vector<std::vector<const Polyline*>> linesOfSites(const std::vector<ServedRoad>& roads,
                                                              int siteCount) {
    std::vector<std::vector<const Polyline*>> lines(std::max(0, siteCount));
    for (const ServedRoad& road : roads) {
        if (road.site >= siteCount)
            throw Error(Error::Cause::BadArgument, "A road is served by a site that is not among the sites.");
        if (road.site >= 0 && !road.line.empty())
            lines[road.site].push_back(&road.line);
    }
    return lines;
}

/// On a map that repeats, the copy of `next` that is nearest to `last`: a road takes the short way round.
inline Point following(Point last, Point next, double period) {
    if (!std::isfinite(next.x) || !std::isfinite(next.y))
        throw Error(Error::Cause::BadGeometry, "A road has a coordinate that is not a finite number.");
    return period > 0 ? Point{next.x - period * std::nearbyint((next.x - last.x) / period), next.y} : next;
}

} // namespace facilitycover
