#include "problem/exclusion.h"

#include "base/cancellation.h"
#include "region/dissolve.h"
#include "region/overlay.h"
#include "region/sheet.h"

namespace facilitycover {
namespace {

/// Keeps every corner that is wider than about a degree.
constexpr double mitreLimit = 100;

geos::Geometry difference(const GEOSGeometry* from, const GEOSGeometry* taken) {
    return geos::own(GEOSDifference_r(geos::context(), from, taken));
}

/// Stretching a map whose scales differ by less would only add rounding.
constexpr double sameScale = 0.02;

enum class Corners { Round, Mitred };

/// Moves all edges outwards by so many slivers' widths.
geos::Geometry offset(const GEOSGeometry* polygons, SliverWidths widths, double times,
                      Corners corners = Corners::Mitred) {
    const auto buffer = [&](const GEOSGeometry* geometry) {
        const double distance = times * widths.y;
        return geos::own(corners == Corners::Round
                             ? GEOSBuffer_r(geos::context(), geometry, distance, 2)
                             : GEOSBufferWithStyle_r(geos::context(), geometry, distance, 1, GEOSBUF_CAP_FLAT,
                                                     GEOSBUF_JOIN_MITRE, mitreLimit));
    };
    if (std::abs(widths.x - widths.y) <= sameScale * widths.y)
        return buffer(polygons);
    return validPolygons(
        stretched(buffer(stretched(polygons, widths.y / widths.x).get()).get(), widths.x / widths.y));
}

/// Moves all edges and back, which leaves out whatever closed up in between. It comes back a hair too far,
/// so that no edge of the result lies on one of the original's.
geos::Geometry offsetAndBack(const GEOSGeometry* polygons, SliverWidths widths, double times) {
    return validPolygons(offset(offset(polygons, widths, times).get(), widths, -times * (1 + 1e-5)));
}

/// Holds all that is within a mitre's reach of the polygons' edges, and somewhat more. An exact band that
/// wide around detailed coasts crosses itself so often that it takes minutes.
geos::Geometry roughBand(const GEOSGeometry* polygons, SliverWidths widths,
                         const std::function<bool()>& cancelled) {
    constexpr std::ptrdiff_t edgesAtOnce = 256;
    std::vector<geos::Geometry> pieces;
    for (const Line& ring : geos::orientedRings(polygons)) {
        for (auto first = ring.begin(); first + 1 < ring.end();) {
            checkCancelled(cancelled);
            const auto last = first + std::min(edgesAtOnce, ring.end() - 1 - first);
            const geos::Geometry hull =
                geos::own(GEOSConvexHull_r(geos::context(), lineOf({first, last + 1}).get()));
            pieces.push_back(offset(hull.get(), widths, mitreLimit, Corners::Round));
            first = last;
        }
    }
    return unite(std::move(pieces), cancelled);
}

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
                     double leastWidth, const std::function<bool()>& cancelled)
    : cancelled_(cancelled), gauge_(region, typicalPlace(region), leastWidth),
      regionExtent_(region.projection.extent()) {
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
    const SliverWidths widths = sliverWidths(std::min(extent, regionExtent_));
    const geos::Geometry solid = difference(rest.get(), sliversIn(rest.get(), widths).get());
    // A mitre may reach across to a sliver, and spare a piece of it.
    for (const GEOSGeometry* part : geos::members(solid.get(), GEOS_POLYGON)) {
        double perimeter = 0;
        GEOSLength_r(geos::context(), part, &perimeter);
        if (mapArea(part) > widths.greatest() * perimeter / 4 ||
            !geos::isEmpty(offset(part, widths, -0.25).get()) || !isNear(part))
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
    // A sharp tip is told from a sliver by the ground that it widens into.
    const geos::Geometry beside =
        geos::polygonsOf(geos::own(GEOSIntersection_r(geos::context(), ground,
                                                      roughBand(nearby.get(), widths, cancelled_).get()))
                             .get());
    checkCancelled(cancelled_);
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
