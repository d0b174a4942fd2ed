#include <facilitycover/rule_mover.h>

#include "region/overlay.h"
#include "region/slivers.h"

namespace facilitycover {
namespace {

/// Farther off, a projection may turn a polygon inside out.
constexpr double surroundingsDegrees = 20;
constexpr double surroundingsStep = 5;
/// Mercator has no poles.
constexpr double mercatorLimitDegrees = 85;
/// Of an arc on the ground.
constexpr double leastMetresPerDegree = 110'500;
const Box wholeEarth{{-180, -90}, {180, 90}};

/// Edges are followed to this share of the regions' size or closer, and no closer than these metres.
constexpr double strayOfSize = 1e-6;
constexpr double leastStrayMetres = 1e-3;
/// A step at most doubles the vertices that an edge gains.
constexpr double strayStep = 4;

double strayMetresFor(double metres) {
    double stray = Reprojection::usualStrayMetres;
    while (stray > strayOfSize * metres && stray > leastStrayMetres)
        stray /= strayStep;
    return std::max(stray, leastStrayMetres);
}

/// Only for finding the surroundings, so the datum shift does not matter.
Transformation roughlyToDegrees(const Crs& crs, const Box& box) {
    // Slow to make. Never deleted, since PROJ may be gone by then.
    static const Crs* const wgs84 = new Crs("EPSG:4326");
    return Transformation::best(crs, *wgs84, box.samples());
}

/// Null where the box cannot be drawn, or has no area.
geos::Geometry outlineOf(const Box& box, const Reprojection& toDegrees) {
    const std::optional<Wkb> outline = toDegrees.geometry(geos::write(polygonOf(box.ring()).get()));
    return outline && !outline->empty() ? geos::read(*outline) : nullptr;
}

/// In degrees: holds all within some metres of a box. Its longitudes may run past the antimeridian.
Box grownOnGround(const Box& box, double metres) {
    const double arc = metres / leastMetresPerDegree;
    const double latitude = std::max(-box.low.y, box.high.y);
    const double east = metres > 0 && latitude + arc >= 90
                            ? 360
                            : std::asin(std::sin(arc * degree) / std::cos(latitude * degree)) / degree;
    return {{box.low.x - east, std::max(box.low.y - arc, -90.0)},
            {box.high.x + east, std::min(box.high.y + arc, 90.0)}};
}

/// Adds the parts of a box, folded back at the antimeridian.
void addFolded(const Box& box, std::vector<geos::Geometry>& parts) {
    for (const double lap : {-360.0, 0.0, 360.0}) {
        const double west = std::max(box.low.x + lap, -180.0), east = std::min(box.high.x + lap, 180.0);
        if (west < east)
            parts.push_back(polygonOf(Box{{west, box.low.y}, {east, box.high.y}}.ring()));
    }
}

geos::Geometry surroundingsOf(const Box& regions, const Crs& crs, double setback) {
    const geos::Geometry outline = outlineOf(regions, Reprojection::forwards(roughlyToDegrees(crs, regions)));
    if (!outline)
        return polygonOf(wholeEarth.ring());
    const auto down = [](double degrees) {
        return surroundingsStep * std::floor(degrees / surroundingsStep);
    };
    const auto inSteps = [&](const Box& box) {
        return Box{{down(box.low.x), down(box.low.y)}, {-down(-box.high.x), -down(-box.high.y)}};
    };
    std::vector<geos::Geometry> boxes;
    for (const GEOSGeometry* part : geos::members(outline.get(), GEOS_POLYGON)) {
        const Box box = boxOf(part);
        Box grown = inSteps(box.grown(surroundingsDegrees));
        grown.low.y = std::max(grown.low.y, std::min(box.low.y, -mercatorLimitDegrees));
        grown.high.y = std::min(grown.high.y, std::max(box.high.y, mercatorLimitDegrees));
        // Near a pole those degrees are little ground. A setback can push a site as far out of the regions.
        const double metres = std::min(2 * setback, surroundingsDegrees * leastMetresPerDegree);
        if (const Box reach = grownOnGround(box, metres); !grown.holds(reach))
            grown.add(inSteps(reach));
        addFolded(grown, boxes);
    }
    return unite(std::move(boxes));
}

bool covers(const geos::Geometry& area, const geos::Geometry& shape) {
    return GEOSCovers_r(geos::context(), area.get(), shape.get()) == 1;
}

} // namespace

RuleMover::RuleMover(const Transformation& toLayer, const Box& regions, const Box& layer, double setback)
    : toLayer_(toLayer), layerToDegrees_(roughlyToDegrees(toLayer.target(), layer)),
      strayMetres_(strayMetresFor(regions.extent() / toLayer.source().unitsPerMetre())), regions_(regions),
      setback_(setback), direct_(Reprojection::backwards(toLayer, strayMetres_)),
      toDegrees_(Reprojection::forwards(layerToDegrees_)),
      fromDegrees_(direct_.fromDegrees(layerToDegrees_)) {
    if (toLayer.source().fullTurn() > 0)
        return;
    const geos::Geometry surroundings = surroundingsOf(regions, toLayer.source(), setback);
    geos::Geometry outline = outlineOf(layer, toDegrees_);
    if (outline && covers(surroundings, outline))
        return;
    surroundings_ = geos::write(surroundings.get());
    if (setback > 0) {
        const geos::Geometry whole = outline ? std::move(outline) : polygonOf(wholeEarth.ring());
        cutAway_ =
            geos::write(geos::own(GEOSDifference_r(geos::context(), whole.get(), surroundings.get())).get());
    }
}

std::optional<std::vector<Wkb>> RuleMover::move(const Wkb& part) const {
    const bool isPoint = GEOSGeomTypeId_r(geos::context(), geos::read(part).get()) == GEOS_POINT;
    if (!isPoint && !surroundings_.empty()) {
        const std::optional<Wkb> degrees = toDegrees_.geometry(part);
        if (!degrees)
            return std::nullopt;
        if (degrees->empty())
            return std::vector<Wkb>();
        if (!covers(geos::read(surroundings_), geos::read(*degrees)))
            return moveNearby(*degrees);
    }
    if (std::optional<Wkb> moved = direct_.geometry(part))
        return std::vector<Wkb>{std::move(*moved)};
    return isPoint ? std::optional(std::vector<Wkb>()) : std::nullopt;
}

std::optional<std::vector<Wkb>> RuleMover::moveNearby(const Wkb& degrees) const {
    const geos::Geometry whole = geos::read(degrees);
    const geos::Geometry near =
        geos::own(GEOSIntersection_r(geos::context(), whole.get(), geos::read(surroundings_).get()));
    const bool isLine = GEOSGeomTypeId_r(geos::context(), whole.get()) == GEOS_LINESTRING;
    std::vector<Wkb> pieces;
    for (const GEOSGeometry* piece : geos::members(near.get(), isLine ? GEOS_LINESTRING : GEOS_POLYGON)) {
        std::optional<Wkb> moved = fromDegrees_.geometry(geos::write(piece));
        if (!moved)
            return std::nullopt;
        pieces.push_back(std::move(*moved));
    }
    return pieces;
}

bool RuleMover::movesLike(const RuleMover& other) const {
    return toLayer_ == other.toLayer_ && layerToDegrees_ == other.layerToDegrees_ &&
           strayMetres_ == other.strayMetres_ && surroundings_ == other.surroundings_;
}

void RuleMover::addBends(const Wkb& polygon, BentPolygons& bent) const {
    direct_.addBends(polygon, rounding() / stripOfBend, bent);
}

double RuleMover::rounding() const {
    return sliverMetres * toLayer_.source().unitsPerMetre();
}

double RuleMover::clearance() const {
    const bool throughDegrees = !surroundings_.empty() && toLayer_.target().fullTurn() == 0;
    const double stray = strayMetres_ + (throughDegrees ? Reprojection::usualStrayMetres : 0);
    return 1.5 * stray * toLayer_.source().unitsPerMetre();
}

double RuleMover::wideBend(const std::vector<BentEdge>& edges) const {
    double widest = 0;
    for (const BentEdge& edge : edges) {
        if (edge.bend > std::max(rounding(), mostSliverOfExtent * regions_.extent()) &&
            regions_.meets(boxOf(Line{edge.from, edge.to}).grown(edge.bend)))
            widest = std::max(widest, edge.bend);
    }
    return widest / toLayer_.source().unitsPerMetre();
}

std::optional<Point> RuleMover::beyondCut(Point place) const {
    const std::optional<Point> inLayer = surroundings_.empty() ? std::nullopt : toLayer_.forward(place);
    const std::optional<Point> degrees = inLayer ? toDegrees_.point(*inLayer) : std::nullopt;
    return degrees && !covers(geos::read(surroundings_), geos::point(*degrees)) ? inLayer : std::nullopt;
}

bool RuleMover::isCutWithinSetback(Point place) const {
    if (cutAway_.empty())
        return false;
    const std::optional<LonLat> position = toLayer_.source().toLonLat(place);
    if (!position)
        return true;
    const Point at{position->lon, position->lat};
    std::vector<geos::Geometry> reach;
    addFolded(grownOnGround({at, at}, setback_), reach);
    return GEOSIntersects_r(geos::context(), unite(std::move(reach)).get(), geos::read(cutAway_).get()) != 0;
}

} // namespace facilitycover
