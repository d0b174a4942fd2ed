#include "problem/exclusion.h"

#include "base/cancellation.h"
#include "region/dissolve.h"
#include "region/overlay.h"
#include "region/sheet.h"
#include "region/slivers.h"

namespace facilitycover {
namespace {

/// Keeps every corner that is wider than about a degree.
constexpr double mitreLimit = 100;

geos::Geometry difference(const GEOSGeometry* from, const GEOSGeometry* taken) {
    return geos::own(GEOSDifference_r(geos::context(), from, taken));
}

geos::Geometry offset(const GEOSGeometry* polygons, double distance) {
    return geos::own(GEOSBufferWithStyle_r(geos::context(), polygons, distance, 1, GEOSBUF_CAP_FLAT,
                                           GEOSBUF_JOIN_MITRE, mitreLimit));
}

/// Moves all edges by a distance and back, which leaves out whatever closed up in between. It comes back a
/// hair too far, so that no edge of the result lies on one of the original's.
geos::Geometry offsetAndBack(const GEOSGeometry* polygons, double distance) {
    return validPolygons(offset(offset(polygons, distance).get(), -distance * (1 + 1e-5)));
}

/// Adds the copies that meet a box.
geos::Geometry repeated(geos::Geometry polygons, double period, const Box& box,
                        const std::function<bool()>& cancelled) {
    std::vector<geos::Geometry> copies;
    for (const GEOSGeometry* polygon : geos::members(polygons.get(), GEOS_POLYGON)) {
        const Box own = boxOf(polygon);
        for (const double shift : {-period, period}) {
            if (box.meets(own.shifted(shift)))
                copies.push_back(shifted(polygon, shift));
        }
    }
    if (copies.empty())
        return polygons;
    copies.push_back(std::move(polygons));
    return unite(std::move(copies), cancelled);
}

} // namespace

Exclusion::Exclusion(const RegionData& region, const PolygonSet& polygons, const Box& ground,
                     double leastWidth, const std::function<bool()>& cancelled)
    : region_(region), cancelled_(cancelled), leastWidth_(leastWidth),
      regionExtent_(region.projection.extent()) {
    const bool onMap = !polygons.isEmpty() && region.crs;
    // A polygon makes slivers as far away as a mitre reaches.
    const Box bearing = ground.grown(2 * mitreLimit * sliverWidth(regionExtent_));
    if (onMap)
        layOnMap(region, polygons, bearing);
    else
        given_ = polygons.near({bearing});
    prepared_ = geos::prepare(given());
}

void Exclusion::layOnMap(const RegionData& region, const PolygonSet& polygons, const Box& ground) {
    const Sheet sheet(region);
    given_ = polygons.near({ground, sheet.period()});
    if (sheet.period() == 0)
        return;
    map_ = sheet.window();
    // A site is written in the turn that is nearest to the region.
    const Point middle = region.projection.box().middle();
    Box used = *map_;
    used.add(Box{{middle.x - sheet.period() / 2, middle.y}, {middle.x + sheet.period() / 2, middle.y}});
    if (std::isfinite(ground.extent()))
        used.add(ground);
    given_ = repeated(std::move(given_), sheet.period(), used.grown(1e-6 * sheet.period()), cancelled_);
}

double Exclusion::sliverWidth(double extent) const {
    return sliverWidthIn(region_, extent, leastWidth_);
}

void Exclusion::close() {
    if (closed_)
        return;
    const geos::Geometry filled = offsetAndBack(given(), sliverWidth(regionExtent_) / 2);
    checkCancelled(cancelled_);
    closed_ = geos::polygonsOf(geos::own(GEOSUnion_r(geos::context(), given(), filled.get())).get());
    preparedClosed_ = geos::prepare(closed_.get());
}

const GEOSGeometry* Exclusion::closed() {
    close();
    return closed_.get();
}

geos::Geometry Exclusion::repeatingMap() const {
    const bool reachesEdge = map_ && !map_->grown(-sliverWidth(regionExtent_)).holds(boxOf(given()));
    return reachesEdge ? polygonOf(map_->ring()) : nullptr;
}

geos::Geometry Exclusion::takeFromAreas(const GEOSGeometry* areas) const {
    std::vector<geos::Geometry> kept, touched;
    double extent = 0;
    for (const GEOSGeometry* polygon : geos::members(areas, GEOS_POLYGON)) {
        checkCancelled(cancelled_);
        const bool meets = GEOSPreparedIntersects_r(geos::context(), prepared_.get(), polygon) == 1;
        (meets ? touched : kept).push_back(geos::clone(polygon));
        extent = meets ? std::max(extent, boxOf(polygon).extent()) : extent;
    }
    if (touched.empty())
        return multipolygonOf(std::move(kept));
    const geos::Geometry rest = difference(multipolygonOf(std::move(touched)).get(), given());
    const double width = sliverWidth(std::min(extent, regionExtent_));
    const geos::Geometry solid = difference(rest.get(), sliversIn(rest.get(), width).get());
    // A mitre may reach across to a sliver, and spare a piece of it.
    for (const GEOSGeometry* part : geos::members(solid.get(), GEOS_POLYGON)) {
        double perimeter = 0;
        GEOSLength_r(geos::context(), part, &perimeter);
        if (mapArea(part) > width * perimeter / 4 || !geos::isEmpty(offset(part, -width / 4).get()) ||
            !isNear(part))
            kept.push_back(geos::clone(part));
    }
    return multipolygonOf(std::move(kept));
}

/// The band around the excluded polygons, less the ground in it that is wide enough. Narrow ground elsewhere
/// is the region's own shape.
geos::Geometry Exclusion::sliversIn(const GEOSGeometry* ground, double width) const {
    const Box box = boxOf(ground).grown(width);
    std::vector<geos::Geometry> polygons;
    for (const GEOSGeometry* polygon : geos::members(given(), GEOS_POLYGON)) {
        if (box.meets(boxOf(polygon)))
            polygons.push_back(geos::clone(polygon));
    }
    const geos::Geometry nearby = multipolygonOf(std::move(polygons));
    const auto around = [&](double distance) {
        checkCancelled(cancelled_);
        return geos::own(GEOSBuffer_r(geos::context(), nearby.get(), distance, 2));
    };
    // A sharp tip is told from a sliver by the ground that it widens into.
    const geos::Geometry beside = geos::polygonsOf(
        geos::own(GEOSIntersection_r(geos::context(), ground, around(mitreLimit * width).get())).get());
    checkCancelled(cancelled_);
    return difference(around(1.1 * width).get(), offsetAndBack(beside.get(), -width / 2).get());
}

bool Exclusion::isNear(const GEOSGeometry* geometry) const {
    return !isEmpty() && GEOSPreparedDistanceWithin_r(geos::context(), prepared_.get(), geometry,
                                                      sliverWidth(regionExtent_)) != 0;
}

geos::Geometry Exclusion::takeFromLine(const GEOSGeometry* line) {
    if (!isNear(line))
        return geos::clone(line);
    const geos::Geometry near = narrowedTo(closed(), boxOf(line));
    return difference(line, near ? near.get() : closed());
}

bool Exclusion::holds(Point point) {
    if (geos::intersects(prepared_, point))
        return true;
    if (!isNear(geos::point(point).get()))
        return false;
    close();
    return geos::intersects(preparedClosed_, point);
}

} // namespace facilitycover
