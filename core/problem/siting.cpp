#include "problem/siting.h"

#include "base/cancellation.h"
#include "geometry/point_tree.h"
#include "problem/exact_rules.h"
#include "problem/exclusion.h"
#include "region/dissolve.h"
#include "region/trace.h"

#include <set>

namespace facilitycover {

Siting::Siting(const RegionData& region, const Rules& rules, const std::function<bool()>& cancelled)
    : region_(&region), clearance_(rules.clearance) {
    const bool anywhere = !rules.allowed && rules.placement == Placement::Anywhere;
    outline_ = anywhere ? nullptr : &region.shape;
    if (!rules.allowed && rules.excluded.empty())
        return;
    const geos::Geometry areas =
        rules.allowed ? dissolve(*rules.allowed, cancelled).polygons : geos::read(region.wkb);
    Exclusion excluded(region, rules, areas.get(), cancelled);
    const bool excluding = !excluded.isEmpty();
    if (excluding)
        excluded_ = geos::write(excluded.given());
    else if (!rules.allowed)
        return;
    if (anywhere) {
        allowAllBut(excluded, cancelled);
        return;
    }

    std::vector<geos::Geometry> parts;
    parts.push_back(excluded.takeFromAreas(areas.get()));
    areas_ = geos::write(areas.get()); // as given, since cutting rounds the edges
    discrete_ = geos::isEmpty(parts.front().get());

    std::set<std::pair<double, double>> seen;
    for (int source = 0; rules.allowed && source < sizeOf(*rules.allowed); ++source) {
        checkCancelled(cancelled);
        if ((*rules.allowed)[source].empty())
            continue;
        const geos::Geometry geometry = geos::read((*rules.allowed)[source]);
        for (const GEOSGeometry* line : geos::members(geometry.get(), GEOS_LINESTRING)) {
            parts.push_back(excluded.takeFromLine(line));
            discrete_ = discrete_ && geos::isEmpty(parts.back().get());
        }
        for (const GEOSGeometry* point : geos::members(geometry.get(), GEOS_POINT)) {
            const Point position = geos::coordinates(point).front();
            const Vec3 at = region.projection.toFrame(position);
            if (excluded.holds(position) || !seen.emplace(position.x, position.y).second)
                continue;
            candidates_.push_back({at, position, source});
            parts.push_back(geos::clone(point));
        }
    }
    if (discrete_ && candidates_.empty())
        throw Error(Error::Cause::Impossible,
                    excluding
                        ? "No allowed ground is left: all of it is excluded. Allow more, or exclude less."
                        : "No allowed ground is left: the allowed layer has no polygons, lines or points. "
                          "Add some, or leave the layer out.");
    const geos::Geometry ground = geos::collect(GEOS_GEOMETRYCOLLECTION, std::move(parts));
    ownOutline_ = std::make_shared<Shape>(trace(ground.get(), region.projection, cancelled));
    outline_ = ownOutline_.get();
}

void Siting::allowAllBut(Exclusion& excluded, const std::function<bool()>& cancelled) {
    const geos::Geometry map = excluded.repeatingMap();
    complement_ = !map;
    const geos::Geometry ground = map ? excluded.takeFromAreas(map.get()) : geos::clone(excluded.closed());
    if (!geos::isEmpty(ground.get())) {
        ownOutline_ = std::make_shared<Shape>(trace(ground.get(), region_->projection, cancelled));
        outline_ = ownOutline_.get();
    }
    if (outline_ == nullptr ||
        (complement_ && outline_->area() * square(region_->frame().curvature()) > 4 * pi - 1e-9))
        throw Error(Error::Cause::Impossible,
                    "No allowed ground is left: the whole Earth is excluded. Exclude less.");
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
        sites.push_back({*position});
    }
    return sites;
}

} // namespace facilitycover
