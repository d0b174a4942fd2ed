#include <facilitycover/prepared_ground.h>

#include "base/cancellation.h"
#include "problem/ground_data.h"
#include "region/dissolve.h"

#include <set>

namespace facilitycover {
namespace {

void readAllowed(const std::vector<Wkb>& allowed, GroundData& ground,
                 const std::function<bool()>& cancelled) {
    ground.replacesPlacement = true;
    ground.areas = PolygonSet(dissolve(allowed, cancelled).polygons.get());
    std::set<std::pair<double, double>> seen;
    for (int source = 0; source < sizeOf(allowed); ++source) {
        checkCancelled(cancelled);
        if (allowed[source].empty())
            continue;
        const geos::Geometry geometry = geos::read(allowed[source]);
        for (const GEOSGeometry* polygon : geos::members(geometry.get(), GEOS_POLYGON))
            ground.parcels.push_back(geos::write(polygon));
        for (const GEOSGeometry* line : geos::members(geometry.get(), GEOS_LINESTRING))
            ground.lines.emplace_back(geos::coordinates(line));
        for (const GEOSGeometry* point : geos::members(geometry.get(), GEOS_POINT)) {
            const Point position = geos::coordinates(point).front();
            if (seen.emplace(position.x, position.y).second)
                ground.points.push_back({position, source});
        }
    }
}

} // namespace

int GroundData::allowedNear(const Vicinity& vicinity) const {
    const auto isNear = [&](const BoxedLine& line) { return vicinity.meets(line.box); };
    return areas.ringsNear(vicinity) + static_cast<int>(std::count_if(lines.begin(), lines.end(), isNear));
}

PreparedGround::PreparedGround(const std::optional<std::vector<Wkb>>& allowed,
                               const std::vector<Wkb>& excluded, const std::function<bool()>& cancelled) {
    auto ground = std::make_shared<GroundData>();
    if (allowed)
        readAllowed(*allowed, *ground, cancelled);
    ground->excluded = PolygonSet(dissolve(excluded, cancelled).polygons.get());
    data_ = std::move(ground);
}

} // namespace facilitycover
