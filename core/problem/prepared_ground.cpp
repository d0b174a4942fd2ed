#include <facilitycover/prepared_ground.h>

#include "base/cancellation.h"
#include "problem/bend_gaps.h"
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
                               const std::vector<Wkb>& excluded, const std::function<bool()>& cancelled,
                               Bends bends) {
    auto ground = std::make_shared<GroundData>();
    if (allowed)
        readAllowed(*allowed, *ground, cancelled);
    ground->excluded =
        PolygonSet(withCracksClosed(dissolve(excluded, cancelled).polygons, bends, cancelled).get());
    ground->bends = std::make_shared<const Bends>(std::move(bends));
    data_ = std::move(ground);
}

PreparedGround::Excerpt PreparedGround::within(const Box& box, double period) const {
    Excerpt excerpt;
    for (const Box& copy : Vicinity{box, period}.copies()) {
        const auto addCut = [&](const geos::Geometry& shape, Excerpt::Lines& lines) {
            const geos::Geometry cut = geos::own(GEOSClipByRect_r(geos::context(), shape.get(), copy.low.x,
                                                                  copy.low.y, copy.high.x, copy.high.y));
            for (Line& ring : geos::orientedRings(cut.get()))
                lines.push_back(std::move(ring));
            for (const GEOSGeometry* line : geos::members(cut.get(), GEOS_LINESTRING))
                lines.push_back(geos::coordinates(line));
        };
        addCut(data_->areas.near({copy}), excerpt.allowedRings);
        addCut(data_->excluded.near({copy}), excerpt.excludedRings);
        for (const BoxedLine& line : data_->lines) {
            if (copy.meets(line.box))
                addCut(lineOf(line.points), excerpt.allowedLines);
        }
        for (const GroundData::AllowedPoint& point : data_->points) {
            if (copy.holds(point.position))
                excerpt.allowedPoints.push_back(point.position);
        }
    }
    return excerpt;
}

} // namespace facilitycover
