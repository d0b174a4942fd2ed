#pragma once

#include "problem/offsets.h"
#include "region/polygon_set.h"
#include "region/slivers.h"

#include <facilitycover/bent_edge.h>

namespace facilitycover {

/// The excluded polygons, with their copies a turn away on a map that repeats. Where two edges were meant to
/// be one, rounding leaves a sliver between them, and that is excluded too.
class Exclusion {
public:
    /// Takes the polygons that bear on a box of the region's map, and is right only there.
    Exclusion(const RegionData& region, const PolygonSet& polygons, const Box& ground,
              const std::function<bool()>& cancelled);

    bool isEmpty() const { return geos::isEmpty(given_.get()); }
    /// Without the slivers.
    const GEOSGeometry* given() const { return given_.get(); }
    /// With the slivers between its own polygons.
    const GEOSGeometry* closed();
    /// The whole map if the polygons reach its seam or a pole, which are no edges on the ground; otherwise
    /// null.
    geos::Geometry repeatingMap() const;

    /// A multipolygon.
    geos::Geometry takeFromAreas(const GEOSGeometry* areas, const Bends& bends = {}) const;
    geos::Geometry takeFromLine(const GEOSGeometry* line);
    bool holds(Point point);

private:
    void layOnMap(const RegionData& region, const PolygonSet& polygons, const Box& ground);
    void close();
    SliverWidths sliverWidths(double extent) const;
    geos::Geometry sliversIn(const GEOSGeometry* ground, SliverWidths widths) const;
    /// Closing all polygons is slow, and most of what is allowed lies clear of them.
    bool isNear(const GEOSGeometry* geometry) const;

    const std::function<bool()>& cancelled_;
    SliverGauge gauge_;
    double regionExtent_;
    double period_ = 0;
    std::optional<Box> map_;
    geos::Geometry given_;
    geos::Geometry closed_;
    geos::Prepared prepared_;
    geos::Prepared preparedClosed_;
};

} // namespace facilitycover
