#include <facilitycover/drawing.h>

#include "drawing/disc.h"

namespace facilitycover {

std::vector<Wkb> drawBuffers(const Region& region, const Cover& cover, const std::optional<Crs>& target,
                             const std::function<bool()>& cancelled) {
    constexpr int corners = 96; // puts them 0.09% outside the circle
    std::vector<Wkb> buffers;
    drawDiscs(region.data(), target, cover.sites, cover.radius, corners, cancelled,
              [&](geos::Geometry disc) { buffers.push_back(geos::write(disc.get())); });
    return buffers;
}

} // namespace facilitycover
