#include "problem/exclusion.h"

#include "base/cancellation.h"
#include "problem/bend_gaps.h"
#include "region/overlay.h"
#include "region/sheet.h"

namespace facilitycover {
namespace {

/// One place stands for the whole region, so that each part of it sees the same slivers. It is one near the
/// equator, since at a pole a metre may span the whole map.
Vec3 typicalPlace(const RegionData& region) {
    constexpr int samples = 64;
    const Shape& shape = region.shape;
    const int last = shape.chains().back().last;
    const auto latitude = [&](int k) { return std::abs(region.frame().toLonLat(shape.vertex(k)).lat); };
    int best = 0;
    for (int k = 0; region.crs && k < last; k += 1 + last / samples)
        best = latitude(k) < latitude(best) ? k : best;
    return shape.vertex(best);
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
                     const std::function<bool()>& cancelled)
    : cancelled_(cancelled), gauge_(region, typicalPlace(region)), regionExtent_(region.projection.extent()) {
    const bool onMap = !polygons.isEmpty() && region.crs;
    // A polygon makes slivers as far away as a mitre reaches.
    const Box bearing = ground.grown(2 * mitreLimit * sliverWidths(regionExtent_).greatest());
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
    period_ = sheet.period();
    map_ = sheet.window();
    // A site is written in the turn that is nearest to the region.
    const Point middle = region.projection.box().middle();
    Box used = *map_;
    used.add(Box{{middle.x - sheet.period() / 2, middle.y}, {middle.x + sheet.period() / 2, middle.y}});
    if (std::isfinite(ground.extent()))
        used.add(ground);
    given_ = repeated(std::move(given_), sheet.period(), used.grown(1e-6 * sheet.period()), cancelled_);
}

SliverWidths Exclusion::sliverWidths(double extent) const {
    return {gauge_.width({1, 0}, extent), gauge_.width({0, 1}, extent)};
}

void Exclusion::close() {
    if (closed_)
        return;
    const geos::Geometry filled = offsetAndBack(given(), sliverWidths(regionExtent_), 0.5);
    checkCancelled(cancelled_);
    closed_ = geos::polygonsOf(geos::own(GEOSUnion_r(geos::context(), given(), filled.get())).get());
    preparedClosed_ = geos::prepare(closed_.get());
}

const GEOSGeometry* Exclusion::closed() {
    close();
    return closed_.get();
}

geos::Geometry Exclusion::repeatingMap() const {
    const bool reachesEdge =
        map_ && !map_->grown(-sliverWidths(regionExtent_).greatest()).holds(boxOf(given()));
    return reachesEdge ? polygonOf(map_->ring()) : nullptr;
}

geos::Geometry Exclusion::takeFromAreas(const GEOSGeometry* areas, const Bends& bends) const {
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
    extent = std::min(extent, regionExtent_);
    const geos::Geometry ground = multipolygonOf(std::move(touched));
    geos::Geometry rest = difference(ground.get(), given());
    const geos::Geometry strips =
        stripsAlongOutline(ground.get(), given(), bends, mostSliverOfExtent * extent, period_, cancelled_);
    if (!geos::isEmpty(strips.get()))
        rest = difference(rest.get(), strips.get());
    const SliverWidths widths = sliverWidths(extent);
    const geos::Geometry solid = difference(rest.get(), sliversIn(rest.get(), widths).get());
    for (const GEOSGeometry* part : geos::members(solid.get(), GEOS_POLYGON)) {
        if (!isScrap(part, widths) || !isNear(part))
            kept.push_back(geos::clone(part));
    }
    return multipolygonOf(std::move(kept));
}

/// The band around the excluded polygons, less the ground in it that is wide enough. Narrow ground elsewhere
/// is the region's own shape.
geos::Geometry Exclusion::sliversIn(const GEOSGeometry* ground, SliverWidths widths) const {
    const Box box = boxOf(ground).grown(widths.greatest());
    std::vector<geos::Geometry> polygons;
    for (const GEOSGeometry* polygon : geos::members(given(), GEOS_POLYGON)) {
        if (box.meets(boxOf(polygon)))
            polygons.push_back(geos::clone(polygon));
    }
    const geos::Geometry nearby = multipolygonOf(std::move(polygons));
    const geos::Geometry beside = groundAround(geos::orientedRings(nearby.get()), ground, widths, cancelled_);
    const geos::Geometry band = offset(nearby.get(), widths, 1.1, Corners::Round);
    checkCancelled(cancelled_);
    return difference(band.get(), offsetAndBack(beside.get(), widths, -0.5).get());
}

bool Exclusion::isNear(const GEOSGeometry* geometry) const {
    return !isEmpty() && GEOSPreparedDistanceWithin_r(geos::context(), prepared_.get(), geometry,
                                                      sliverWidths(regionExtent_).greatest()) != 0;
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
