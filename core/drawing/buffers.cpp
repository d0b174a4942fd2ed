#include <facilitycover/drawing.h>

#include "drawing/disc.h"

namespace facilitycover {
namespace {

std::vector<Wkb> buffersOf(const Region& region, const Cover& cover, const Transformation* toTarget,
                           const Pace& pace) {
    constexpr int corners = 96; // puts them 0.09% outside the circle
    Run run(pace.options);
    return drawDiscs(region.data(), toTarget, cover.sites, cover.radius, corners, run);
}

} // namespace

std::vector<Wkb> drawBuffers(const Region& region, const Cover& cover, const std::optional<Crs>& target,
                             const Pace& pace) {
    if (!target || !region.crs())
        return buffersOf(region, cover, nullptr, pace);
    std::vector<Point> places{region.data().projection.box().middle()};
    for (const Site& site : cover.sites)
        places.push_back(site.position);
    return drawBuffersThrough(Transformation::best(*region.crs(), *target, places), region, cover, pace);
}

std::vector<Wkb> drawBuffersThrough(const Transformation& toTarget, const Region& region, const Cover& cover,
                                    const Pace& pace) {
    return buffersOf(region, cover, &toTarget, pace);
}

} // namespace facilitycover
