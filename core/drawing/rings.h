#pragma once

/// \file
/// Outlines that are traced rather than overlaid: their thinning and their polygons.

#include "region/figures.h"

#include <optional>

namespace facilitycover {

/// Douglas and Peucker's thinning. `fits(from, to, k)` tells whether the straight line between two vertices
/// may stand in for vertex k. The ends stay.
template <class Fits>
Line thinned(const Line& line, const Fits& fits) {
    Line kept{line.front()};
    std::vector<int> ends{sizeOf(line) - 1};
    for (int from = 0; !ends.empty();) {
        const int to = ends.back();
        const Point step = line[to] - line[from];
        bool allFit = true;
        std::pair<double, int> farthest{-1, 0};
        for (int k = from + 1; k < to; ++k) {
            const Point offset = line[k] - line[from];
            const double away = dot(step, step) > 0 ? std::abs(cross(step, offset)) : dot(offset, offset);
            farthest = std::max(farthest, {away, k});
            allFit = allFit && fits(line[from], line[to], k);
        }
        if (allFit) {
            kept.push_back(line[to]);
            from = to;
            ends.pop_back();
        } else {
            // Cuts next to an end, over and over, would take quadratic time on a long zigzag.
            constexpr int mostUneven = 32;
            const int edge = (to - from) / mostUneven;
            ends.push_back(std::clamp(farthest.second, from + edge, to - edge));
        }
    }
    return kept;
}

/// Whether no closed ring touches itself or another. GEOS's test of validity would take the time of a
/// shell's vertices for each of its holes.
bool areApart(const std::vector<Line>& rings);

/// The multipolygon on the left of closed rings that are apart. Null when a hole has no shell.
geos::Geometry leftOf(std::vector<Line> rings);

} // namespace facilitycover
