#include "problem/offsets.h"

#include "base/cancellation.h"
#include "region/dissolve.h"
#include "region/overlay.h"

namespace facilitycover {
namespace {

/// Stretching a map whose scales differ by less would only add rounding.
constexpr double sameScale = 0.02;
constexpr std::ptrdiff_t edgesInHull = 256;

} // namespace

geos::Geometry offset(const GEOSGeometry* shape, SliverWidths widths, double times, Corners corners) {
    const auto buffer = [&](const GEOSGeometry* geometry) {
        const double distance = times * widths.y;
        return geos::own(corners == Corners::Round
                             ? GEOSBuffer_r(geos::context(), geometry, distance, 2)
                             : GEOSBufferWithStyle_r(geos::context(), geometry, distance, 1, GEOSBUF_CAP_FLAT,
                                                     GEOSBUF_JOIN_MITRE, mitreLimit));
    };
    if (std::abs(widths.x - widths.y) <= sameScale * widths.y)
        return buffer(shape);
    return validPolygons(
        stretched(buffer(stretched(shape, widths.y / widths.x).get()).get(), widths.x / widths.y));
}

geos::Geometry offsetAndBack(const GEOSGeometry* polygons, SliverWidths widths, double times) {
    return validPolygons(offset(offset(polygons, widths, times).get(), widths, -times * (1 + 1e-5)));
}

geos::Geometry groundAround(const std::vector<Line>& lines, const GEOSGeometry* polygons, SliverWidths widths,
                            const std::function<bool()>& cancelled) {
    // An exact band that wide around a detailed coast crosses itself so often that it takes minutes.
    std::vector<geos::Geometry> hulls;
    for (const Line& line : lines) {
        for (auto first = line.begin(); first + 1 < line.end();) {
            checkCancelled(cancelled);
            const auto last = first + std::min(edgesInHull, line.end() - 1 - first);
            const geos::Geometry hull =
                geos::own(GEOSConvexHull_r(geos::context(), lineOf({first, last + 1}).get()));
            hulls.push_back(offset(hull.get(), widths, mitreLimit, Corners::Round));
            first = last;
        }
    }
    geos::Geometry around = commonGround(polygons, unite(std::move(hulls), cancelled).get());
    checkCancelled(cancelled);
    return around;
}

bool isScrap(const GEOSGeometry* polygon, SliverWidths widths) {
    double perimeter = 0;
    GEOSLength_r(geos::context(), polygon, &perimeter);
    return mapArea(polygon) <= widths.greatest() * perimeter / 4 &&
           geos::isEmpty(offset(polygon, widths, -0.25).get());
}

} // namespace facilitycover
