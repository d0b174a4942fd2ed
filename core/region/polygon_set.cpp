#include "region/polygon_set.h"

namespace facilitycover {
namespace {

constexpr int mostTurnsAway = 2;

} // namespace

std::vector<Box> Vicinity::copies() const {
    std::vector<Box> boxes;
    for (int turn = -mostTurnsAway; turn <= mostTurnsAway; ++turn) {
        if (turn == 0 || period > 0)
            boxes.push_back(box.shifted(turn * period));
    }
    return boxes;
}

bool Vicinity::meets(const Box& other) const {
    if (period == 0)
        return box.meets(other);
    for (int turn = -mostTurnsAway; turn <= mostTurnsAway; ++turn) {
        if (box.shifted(turn * period).meets(other))
            return true;
    }
    return false;
}

PolygonSet::PolygonSet(const GEOSGeometry* multipolygon) {
    for (const GEOSGeometry* polygon : geos::members(multipolygon, GEOS_POLYGON)) {
        polygons_.emplace_back();
        for (Line& ring : ringsOf(polygon))
            polygons_.back().emplace_back(std::move(ring));
    }
}

int PolygonSet::ringsNear(const Vicinity& vicinity) const {
    int count = 0;
    for (const std::vector<BoxedLine>& polygon : polygons_) {
        for (const BoxedLine& ring : polygon)
            count += vicinity.meets(ring.box) ? 1 : 0;
    }
    return count;
}

geos::Geometry PolygonSet::select(const Vicinity& vicinity, bool subset) const {
    std::vector<geos::Geometry> parts;
    for (const std::vector<BoxedLine>& polygon : polygons_) {
        if (!vicinity.meets(polygon.front().box))
            continue;
        std::vector<Line> rings;
        for (const BoxedLine& ring : polygon) {
            if (vicinity.meets(ring.box))
                rings.push_back(ring.points);
        }
        geos::Geometry filled = polygonWithHoles(rings);
        if (!subset || rings.size() == polygon.size()) {
            parts.push_back(std::move(filled));
            continue;
        }
        // The holes that were left out lie beyond the vicinity.
        for (const Box& box : vicinity.copies()) {
            const geos::Geometry cut =
                geos::own(GEOSIntersection_r(geos::context(), filled.get(), polygonOf(box.ring()).get()));
            for (const GEOSGeometry* part : geos::members(cut.get(), GEOS_POLYGON))
                parts.push_back(geos::clone(part));
        }
    }
    return multipolygonOf(std::move(parts));
}

} // namespace facilitycover
