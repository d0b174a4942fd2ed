#include "region/slivers.h"

namespace facilitycover {
namespace {

/// In the plane the unit is not known.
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

SliverGauge::SliverGauge(const RegionData& region, const Vec3& place) : onGround_(region.crs) {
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
    return std::min(rounding, mostSliverOfExtent * extent);
}

} // namespace facilitycover
