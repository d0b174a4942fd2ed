#include "measure/measure.h"

#include "geometry/corners.h"
#include "geometry/geodesy.h"
#include "measure/ground_radius.h"
#include "region/trace.h"

namespace facilitycover {
namespace {

/// Whether the worst point lies on an island that is small and far from the main land, while the sites that
/// serve the main land either have room to spare or must stretch out to that island.
bool remotePartSetsRadius(const RegionData& region, const Zones& zones, const Positions& sites) {
    const Shape& shape = region.shape;
    const auto isSmallIsland = [&](const Chain& chain) {
        const double area = enclosedArea(shape, chain);
        return area >= 0 && area < 0.02 * shape.area();
    };
    const Corner& worst = zones.worst();
    const Foot foot = shape.nearest(worst.at, 2 * traceTolerance);
    if (foot.distance == infinity || !isSmallIsland(shape.chainOf(foot.a)))
        return false;

    double gap = infinity;
    for (const Chain& chain : shape.chains()) {
        const bool main = enclosedArea(shape, chain) > 0 && !isSmallIsland(chain);
        for (int k = chain.first; main && k < chain.last; ++k)
            gap = std::min(gap, squaredDistanceToSegment(worst.at, shape.vertex(k), shape.vertex(k + 1)));
    }
    const auto binds = [&](double reach) { return reach > 0.98 * zones.radius; };
    const auto binding = std::count_if(zones.reaches.begin(), zones.reaches.end(), binds);
    return gap < infinity && gap > square(zones.radius / 2) && (binding == 1 || 2 * binding <= sizeOf(sites));
}

} // namespace

double enclosedArea(const Shape& shape, const Chain& ring) {
    const Vec3& origin = shape.vertex(ring.first);
    Vec3 sum;
    for (int k = ring.first; k < ring.last; ++k)
        sum += cross(shape.vertex(k) - origin, shape.vertex(k + 1) - origin);
    return dot(sum, shape.frame().normal(origin)) / 2;
}

Cover measureCover(const RegionData& region, std::vector<Site> sites, Run& run) {
    Positions positions;
    for (const Site& site : sites)
        positions.push_back(region.projection.toFrame(site.position));
    const Zones zones =
        findZones(region.shape, positions, safeCap(region.shape, positions), ZoneDetail::reaches(0), run);
    const Frame& frame = region.frame();

    Cover cover;
    cover.remotePartSetsRadius = remotePartSetsRadius(region, zones, positions);
    if (frame.isPlane()) {
        const Corner& worst = zones.worst();
        cover.radius = frame.toLength(worst.distance);
        cover.worst = frame.toPlane(worst.at);
        for (int k = 0; k < sizeOf(sites); ++k)
            sites[k].reach = frame.toLength(zones.reaches[k]);
    } else {
        const GroundRadius found = groundRadius(region, sites, positions, zones.radius, run);
        cover.radius = found.metres;
        cover.worst = found.worst;
        for (const Corner& corner : zones.corners) {
            if (corner.distance == zones.reaches[corner.site]) {
                const LonLat site = region.projection.toLonLat(sites[corner.site].position);
                const double metres = geodesic(site, frame.toLonLat(frame.toSurface(corner.at))).metres;
                sites[corner.site].reach = std::min(metres, cover.radius);
            }
        }
        sites[found.site].reach = cover.radius;
    }
    cover.sites = std::move(sites);
    return cover;
}

} // namespace facilitycover
