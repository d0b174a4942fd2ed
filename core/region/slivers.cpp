#include "region/slivers.h"

namespace facilitycover {
namespace {

/// Degrees that are rounded to six decimals can leave a gap of this many metres. In a garden that is real
/// ground, and in the plane the unit is not known, so there a share of the polygon's extent counts.
constexpr double sliverMetres = 0.2;
constexpr double mostSliverOfExtent = 1e-3;
constexpr double planarSliverOfExtent = 1e-5;

Point metreOnMap(const RegionData& region, const Vec3& place, const Vec3& direction, Point nominal) {
    const Frame& frame = region.frame();
    const std::optional<Point> from = region.projection.toLayer(place);
    std::optional<Point> shortest;
    // One of the two ways may cross a tear, or leave the map.
    for (const double metres : {-1.0, 1.0}) {
        const std::optional<Point> to =
            region.projection.toLayer(frame.toSurface(place + direction * (metres * frame.toChord(1))));
        if (from && to && (!shortest || distance(*from, *to) < distance({}, *shortest)))
            shortest = *to - *from;
    }
    return shortest.value_or(nominal * region.crs.value().unitsPerMetre());
}

} // namespace

SliverGauge::SliverGauge(const RegionData& region, const Vec3& place, double least)
    : onGround_(region.crs), least_(least) {
    if (!onGround_)
        return;
    const Tangents tangents = region.frame().tangents(place);
    first_ = metreOnMap(region, place, tangents.u, {1, 0});
    second_ = metreOnMap(region, place, tangents.v, {0, 1});
}

double SliverGauge::width(Point direction, double extent) const {
    const double rounding = onGround_
                                ? sliverMetres * std::hypot(dot(direction, first_), dot(direction, second_)) /
                                      distance({}, direction)
                                : planarSliverOfExtent * extent;
    return std::min(std::max(rounding, least_), mostSliverOfExtent * extent);
}

} // namespace facilitycover
