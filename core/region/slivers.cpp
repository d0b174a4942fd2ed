#include "region/slivers.h"

namespace facilitycover {
namespace {

/// Degrees that are rounded to six decimals can leave a gap of this many metres. In a garden that is real
/// ground, and in the plane the unit is not known, so there a share of the polygon's extent counts.
constexpr double sliverMetres = 0.2;
constexpr double mostSliverOfExtent = 1e-3;
constexpr double planarSliverOfExtent = 1e-5;

/// A projection's scale at the region may be far from what its unit says.
double unitsPerMetreOf(const RegionData& region) {
    if (const Crs& crs = region.crs.value(); crs.fullTurn() > 0)
        return crs.unitsPerMetre();
    const Shape& shape = region.shape;
    return distance(shape.source(0), shape.source(1)) /
           std::max(1e-9, region.frame().toLength(distance(shape.vertex(0), shape.vertex(1))));
}

} // namespace

double sliverWidthIn(const RegionData& region, double extent, double least) {
    const double rounding =
        region.crs ? sliverMetres * unitsPerMetreOf(region) : planarSliverOfExtent * extent;
    return std::min(std::max(rounding, least), mostSliverOfExtent * extent);
}

} // namespace facilitycover
