#include "problem/siting.h"

#include "base/cancellation.h"
#include "geometry/point_tree.h"
#include "problem/environs.h"
#include "problem/exact_rules.h"
#include "problem/exclusion.h"
#include "problem/ground_data.h"
#include "region/trace.h"

namespace facilitycover {
namespace {

/// So many rings and lines cost little, and give spare sites room to stand apart.
constexpr int fewestNearPieces = 64;

} // namespace

Siting::Siting(const RegionData& region, const Rules& rules, const std::function<bool()>& cancelled)
    : region_(&region),
      ground_(rules.prepared ? *rules.prepared : PreparedGround(rules.allowed, rules.excluded, cancelled)),
      anywhere_(!ground().replacesPlacement && rules.placement == Placement::Anywhere),
      clearance_(rules.clearance) {
    if (!ground().replacesPlacement && ground().excluded.isEmpty())
        outline_ = anywhere_ ? nullptr : &region.shape;
    else if (anywhere_ || (ground().replacesPlacement && ground().points.empty()))
        allowNearby(cancelled);
    else if (!allowGround({}, cancelled)) // a point takes one site only, so none can stand in for the others
        refuse();
}

void Siting::allowNearby(const std::function<bool()>& cancelled) {
    const auto piecesNear = [&](const Vicinity& vicinity) {
        return anywhere_ ? ground().excluded.ringsNear(vicinity) : ground().allowedNear(vicinity);
    };
    const auto allow = [&](const Vicinity& vicinity) {
        return anywhere_ ? allowAllButExcluded(vicinity, cancelled) : allowGround(vicinity, cancelled);
    };
    const int pieces = piecesNear({});
    for (Environs environs(*region_); pieces > fewestNearPieces;) {
        checkCancelled(cancelled);
        const std::optional<Vicinity> vicinity = environs.vicinity();
        const int near = vicinity ? piecesNear(*vicinity) : pieces;
        if (near == pieces)
            break;
        if (near < fewestNearPieces || !allow(*vicinity)) {
            environs.widen();
            continue;
        }
        standIn_ = project(environs.middle());
        if (environs.sufficesWith(standIn_)) {
            known_ = *vicinity;
            farPieces_ = pieces - near;
            return;
        }
    }
    if (!allow({}))
        refuse();
}

bool Siting::allowGround(const Vicinity& vicinity, const std::function<bool()>& cancelled) {
    const geos::Geometry areas =
        ground().replacesPlacement ? ground().areas.subsetNear(vicinity) : geos::read(region_->wkb);
    Box box = boxOf(areas.get());
    std::vector<const Line*> lines;
    for (const BoxedLine& line : ground().lines) {
        if (vicinity.meets(line.box)) {
            lines.push_back(&line.points);
            box.add(line.box);
        }
    }
    for (const GroundData::AllowedPoint& point : ground().points)
        box.add(point.position);
    Exclusion excluded(*region_, ground().excluded, box, cancelled);
    excluded_ = excluded.isEmpty() ? Wkb() : geos::write(excluded.given());
    areas_ = geos::write(areas.get()); // as given, since cutting rounds the edges

    std::vector<geos::Geometry> parts;
    parts.push_back(excluded.takeFromAreas(areas.get(), *ground().bends));
    discrete_ = geos::isEmpty(parts.front().get());
    for (const Line* line : lines) {
        checkCancelled(cancelled);
        parts.push_back(excluded.takeFromLine(lineOf(*line).get()));
        discrete_ = discrete_ && geos::isEmpty(parts.back().get());
    }
    for (const auto& [position, source] : ground().points) {
        checkCancelled(cancelled);
        const Vec3 at = region_->projection.toFrame(position);
        if (excluded.holds(position))
            continue;
        candidates_.push_back({at, position, source});
        parts.push_back(geos::point(position));
    }
    if (discrete_ && candidates_.empty())
        return false;
    setOutline(geos::collect(GEOS_GEOMETRYCOLLECTION, std::move(parts)).get(), cancelled);
    return true;
}

bool Siting::allowAllButExcluded(const Vicinity& vicinity, const std::function<bool()>& cancelled) {
    Exclusion excluded(*region_, ground().excluded, vicinity.box, cancelled);
    excluded_ = geos::write(excluded.given());
    const geos::Geometry map = excluded.repeatingMap();
    complement_ = !map;
    const geos::Geometry shown = map ? excluded.takeFromAreas(map.get()) : geos::clone(excluded.closed());
    if (geos::isEmpty(shown.get()))
        return false;
    setOutline(shown.get(), cancelled);
    return !complement_ || outline_->area() * square(region_->frame().curvature()) <= 4 * pi - 1e-9;
}

void Siting::setOutline(const GEOSGeometry* ground, const std::function<bool()>& cancelled) {
    ownOutline_ = std::make_shared<Shape>(trace(ground, region_->projection, cancelled));
    outline_ = ownOutline_.get();
}

void Siting::refuse() const {
    throw Error(Error::Cause::Impossible,
                anywhere_ ? "No allowed ground is left: the whole Earth is excluded. Exclude less."
                : !ground().excluded.isEmpty()
                    ? "No allowed ground is left: all of it is excluded. Allow more, or exclude less."
                    : "No allowed ground is left: the allowed layer has no polygons, lines or points. "
                      "Add some, or leave the layer out.");
}

/// Beyond the environs, the outline may lack excluded polygons. It never has allowed ones too many.
bool Siting::isOnFarExclusion(Point position) const {
    const Box spot{position, position};
    if (!anywhere_ || known_.meets(spot))
        return false;
    const std::function<bool()> never;
    const Exclusion excluded(*region_, ground().excluded, spot.grown(clearance_), never);
    return !ExactRules({}, geos::write(excluded.given()), clearance_).isSafe(position);
}

Vec3 Siting::projectOnGround(const Vec3& p) const {
    const Frame& frame = region_->frame();
    Vec3 best = project(p);
    if (frame.isPlane() || encloses(p))
        return best;
    const double reach = distance(p, best) * region_->stretchWithin(distance(p, best));
    double least = trueLength(frame, p, best);
    outline_->walk([&](const Shape::Node& node) {
        const Vec3 &a = outline_->vertex(node.a), &b = outline_->vertex(node.b);
        if (squaredDistanceToSegment(p, a, b) > square(reach + node.deviation))
            return false;
        const Vec3 foot = frame.toSurface(between(a, b, footOnSegment(p, a, b)));
        if (const double length = node.isLeaf() ? trueLength(frame, p, foot) : infinity; length < least) {
            least = length;
            best = foot;
        }
        return true;
    });
    return best;
}

std::vector<Site> Siting::toSites(const Positions& positions) const {
    Positions candidatePositions;
    for (const Candidate& candidate : candidates_)
        candidatePositions.push_back(candidate.at);
    const PointTree candidateTree(candidatePositions);
    std::optional<ExactRules> exact; // indexing a long coast is worth avoiding

    const double extent = region_->projection.extent();
    std::vector<Site> sites;
    for (const Vec3& at : positions) {
        const PointTree::Hit hit = candidateTree.nearest(at);
        if (discrete_ || hit.distance < 1e-12) {
            sites.push_back({candidates_[hit.index].position, false, candidates_[hit.index].source});
            continue;
        }
        std::optional<Point> position = region_->projection.toLayer(at);
        const double doubt = 4 * traceTolerance * std::max(1.0, squaredNorm(at));
        const bool ownRules = outline_ != nullptr && outline_ != &region_->shape;
        if (ownRules ||
            (outline_ != nullptr && (!encloses(at) || outline_->nearest(at, doubt).distance < infinity))) {
            if (!exact)
                exact.emplace(ownRules ? areas_ : region_->wkb, excluded_, clearance_);
            if (!position || !exact->isSafe(*position)) {
                const Foot foot = outline_->nearest(at);
                // Well inside an area that is drawn a turn away, the test fails and the site is right.
                const bool elsewhere = position && !exact->excludes(*position) && encloses(at) &&
                                       foot.distance > std::max(doubt, 4 * clearance_ / extent);
                if (!elsewhere)
                    position = exact->nudgeOnto(*outline_, foot, extent);
            }
        }
        if (!position)
            throw Error(Error::Cause::OutsideCrs,
                        "A site falls where the layer's CRS is not defined. Keep the sites "
                        "inside the region, or reproject the layer to WGS 84.");
        sites.push_back(isOnFarExclusion(*position) ? toSites({standIn_}).front() : Site{*position});
    }
    return sites;
}

} // namespace facilitycover
