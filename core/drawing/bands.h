#pragma once

#include "base/run.h"
#include "drawing/nibs.h"

namespace facilitycover {

using Lines = std::vector<const Line*>;

/// The narrowest margin that can be drawn around the lines.
double leastMargin(const RegionData& region, const Lines& lines);

/// Whether the band comes so near a pole or a tear that no nib fits. It is then a row of discs, which are
/// slow.
bool needsDiscs(const RegionData& region, const Lines& lines, double margin, const Run& run);

/// Draws the ground within a margin of lines, which take the short way round a map that repeats. Calls
/// `use(group, multipolygon)` on any thread, for each group that has ground around it.
void drawBands(const RegionData& region, const std::vector<Lines>& groups, double margin, Fineness fineness,
               Run& run, const std::function<void(int, const GEOSGeometry*)>& use);

} // namespace facilitycover
