#pragma once

/// \file
/// Overlays of many small shapes with one detailed shape, in steps that are short enough to be cancelled.

#include "region/figures.h"

#include <functional>

namespace facilitycover {

/// What two sets of polygons share, as a multipolygon.
geos::Geometry commonGround(const GEOSGeometry* a, const GEOSGeometry* b);
geos::Geometry difference(const GEOSGeometry* from, const GEOSGeometry* taken);

/// The union, as a multipolygon.
geos::Geometry unite(std::vector<geos::Geometry> shapes, const std::function<bool()>& cancelled = {});

/// The same for valid polygons. Islands are usually apart already, and checking that is far cheaper than
/// uniting them.
geos::Geometry uniteIfTouching(std::vector<geos::Geometry> polygons,
                               const std::function<bool()>& cancelled = {});

/// Smaller polygons that are the same within the box, but for rounding; null when that would gain nothing.
geos::Geometry narrowedTo(const GEOSGeometry* polygons, const Box& box);

/// The part of `subject` within each cutter, as multipolygons. Where two cutters share an edge, so do their
/// parts. Takes about the time of one overlay of the subject, however many cutters there are.
std::vector<geos::Geometry> cutOut(const GEOSGeometry* subject, const std::vector<geos::Geometry>& cutters,
                                   const std::function<bool()>& cancelled);

} // namespace facilitycover
