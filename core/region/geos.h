#pragma once

#include <facilitycover/types.h>

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <memory>
#include <vector>

/// Ownership and error handling for the reentrant GEOS API. GEOS fills caches inside const geometries, so a
/// geometry stays on one thread; threads exchange Wkb.
namespace facilitycover::geos {

/// The calling thread's context.
GEOSContextHandle_t context();

struct Destroy {
    void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context(), geometry); }
    void operator()(const GEOSPreparedGeometry* prepared) const {
        GEOSPreparedGeom_destroy_r(context(), prepared);
    }
};
using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;
using Prepared = std::unique_ptr<const GEOSPreparedGeometry, Destroy>;

/// Takes the result of a GEOS call. Throws Error with GEOS's message when it is null.
Geometry own(GEOSGeometry* geometry);
Geometry clone(const GEOSGeometry* geometry);
/// The geometry must outlive the result.
Prepared prepare(const GEOSGeometry* geometry);

Geometry read(const Wkb& wkb);
Wkb write(const GEOSGeometry* geometry);

Geometry point(Point at);
Geometry collect(int type, std::vector<Geometry> parts);

/// The non-empty members of one type (GEOS_POINT, GEOS_LINESTRING or GEOS_POLYGON), at any depth.
std::vector<const GEOSGeometry*> members(const GEOSGeometry* geometry, int type);
/// A multipolygon of the polygons in a geometry.
Geometry polygonsOf(const GEOSGeometry* geometry);
/// The vertices of a point, a line or a ring.
std::vector<Point> coordinates(const GEOSGeometry* geometry);
/// The closed rings of all polygons, each with the interior on its left.
std::vector<std::vector<Point>> orientedRings(const GEOSGeometry* geometry);

bool isEmpty(const GEOSGeometry* geometry);
bool isValid(const GEOSGeometry* geometry);
bool intersects(const Prepared& prepared, Point at);

} // namespace facilitycover::geos
