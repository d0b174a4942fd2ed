#pragma once

/// \file
/// Moving the edges of polygons and back, which tells narrow ground from wide.

#include "region/figures.h"

#include <functional>

namespace facilitycover {

/// Keeps every corner that is wider than about a degree.
constexpr double mitreLimit = 100;

/// Of the widest sliver, along each axis of the map.
struct SliverWidths {
    double x = 0;
    double y = 0;

    double greatest() const { return std::max(x, y); }
};

enum class Corners { Round, Mitred };

/// Moves all edges outwards by so many slivers' widths.
geos::Geometry offset(const GEOSGeometry* shape, SliverWidths widths, double times,
                      Corners corners = Corners::Mitred);

/// Moves all edges and back, which leaves out whatever closed up in between. It comes back a hair too far,
/// so that no edge of the result lies on one of the original's.
geos::Geometry offsetAndBack(const GEOSGeometry* polygons, SliverWidths widths, double times);

/// The part of some polygons that is within a mitre's reach of the lines, and somewhat more. A sharp tip is
/// told from a sliver by the ground that it widens into, so that much bears on what is narrow at the lines.
geos::Geometry groundAround(const std::vector<Line>& lines, const GEOSGeometry* polygons, SliverWidths widths,
                            const std::function<bool()>& cancelled);

/// Whether a whole polygon is narrow. A mitre may reach across to a sliver, and spare such a piece of it.
bool isScrap(const GEOSGeometry* polygon, SliverWidths widths);

} // namespace facilitycover
