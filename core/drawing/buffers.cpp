#include <facilitycover/drawing.h>

#include "drawing/disc.h"

namespace facilitycover {
namespace {

std::vector<Wkb> buffersOf(const Region& region, const Cover& cover, const Transformation* toTarget,
                           const std::function<bool()>& cancelled) {
    constexpr int corners = 96; // puts them 0.09% outside the circle
    std::vector<Wkb> buffers;
    drawDiscs(region.data(), toTarget, cover.sites, cover.radius, corners, cancelled,
              [&](geos::Geometry disc) { buffers.push_back(geos::write(disc.get())); });
    return buffers;
}

} // namespace

std::vector<Wkb> drawBuffers(const Region& region, const Cover& cover, const std::optional<Crs>& target,
                             const std::function<bool()>& cancelled) {
    if (!target || !region.crs())
        return buffersOf(region, cover, nullptr, cancelled);
    std::vector<Point> places{region.data().projection.box().middle()};
    for (const Site& site : cover.sites)
        places.push_back(site.position);
    return drawBuffersThrough(Transformation::best(*region.crs(), *target, places), region, cover, cancelled);
}

std::vector<Wkb> drawBuffersThrough(const Transformation& toTarget, const Region& region, const Cover& cover,
                                    const std::function<bool()>& cancelled) {
    return buffersOf(region, cover, &toTarget, cancelled);
}

} // namespace facilitycover
