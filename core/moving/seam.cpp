#include "moving/seam.h"

#include "region/dissolve.h"
#include "region/overlay.h"

namespace facilitycover {
namespace {

/// For a ring that ends a turn away from its start.
void closeOverPole(Line& ring, double fullTurn) {
    // Starting nearest to the pole keeps the closing meridians from crossing the ring.
    const auto isLower = [](Point a, Point b) { return std::abs(a.y) < std::abs(b.y); };
    const auto first = std::max_element(ring.begin(), ring.end() - 1, isLower) - ring.begin();
    const double lap = ring.back().x - ring.front().x;
    for (int k = 1; k <= first; ++k)
        ring.push_back({ring[k].x + lap, ring[k].y});
    ring.erase(ring.begin(), ring.begin() + first);
    const double pole = std::copysign(fullTurn / 4, ring.front().y);
    ring.insert(ring.end(), {{ring.back().x, pole}, {ring.front().x, pole}, ring.front()});
}

geos::Geometry foldedBack(Line ring, double fullTurn) {
    const double half = fullTurn / 2;
    if (std::abs(ring.back().x - ring.front().x) > half)
        closeOverPole(ring, fullTurn);
    const geos::Geometry unfolded = validPolygons(polygonOf(ring));
    const Box box = boxOf(ring);
    std::vector<geos::Geometry> pieces;
    for (long lap = std::lround(box.low.x / fullTurn); lap <= std::lround(box.high.x / fullTurn); ++lap) {
        const double shift = static_cast<double>(lap) * fullTurn;
        const geos::Geometry turn = polygonOf(Box{{-half, -half}, {half, half}}.shifted(shift).ring());
        const geos::Geometry piece =
            geos::own(GEOSIntersection_r(geos::context(), unfolded.get(), turn.get()));
        pieces.push_back(validPolygons(shifted(geos::polygonsOf(piece.get()).get(), -shift)));
    }
    return unite(std::move(pieces));
}

} // namespace

geos::Geometry areaWithin(const std::vector<Line>& rings, double fullTurn) {
    const auto reachesSeam = [&](const Line& ring) {
        return std::any_of(ring.begin(), ring.end(),
                           [&](Point at) { return std::abs(at.x) >= fullTurn / 2; });
    };
    if (fullTurn == 0 || std::none_of(rings.begin(), rings.end(), reachesSeam))
        return validPolygons(polygonWithHoles(rings));
    geos::Geometry area = foldedBack(rings.front(), fullTurn);
    for (auto hole = rings.begin() + 1; hole != rings.end(); ++hole)
        area = geos::own(GEOSDifference_r(geos::context(), area.get(), foldedBack(*hole, fullTurn).get()));
    return geos::polygonsOf(area.get());
}

} // namespace facilitycover
