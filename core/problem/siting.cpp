#include "problem/siting.h"

#include "geometry/point_tree.h"
#include "region/dissolve.h"
#include "region/trace.h"

#include <set>

namespace facilitycover {
namespace {

/// The excluded polygons, with their copies a full turn away when a layer's longitudes run past 180.
geos::Geometry excludedGround(const RegionData& region, const Rules& rules,
                              const std::function<bool()>& cancelled) {
    geos::Geometry excluded = dissolve(rules.excluded, cancelled).polygons;
    const double turn = region.projection.crs() ? region.projection.crs()->fullTurn() : 0;
    if (turn == 0 || geos::isEmpty(excluded.get()))
        return excluded;
    const auto overhangs = [&](const GEOSGeometry* geometry) {
        Point low;
        Point high;
        GEOSGeom_getExtent_r(geos::context(), geometry, &low.x, &low.y, &high.x, &high.y);
        return std::max(-low.x, high.x) > turn * (0.5 + 1e-9);
    };
    if (!overhangs(excluded.get()) && !overhangs(geos::read(region.wkb).get()))
        return excluded;
    std::vector<Wkb> copies;
    for (double shift : {-turn, 0.0, turn}) {
        const auto move = [](double* x, double*, void* by) {
            *x += *static_cast<double*>(by);
            return 1;
        };
        copies.push_back(geos::write(
            geos::own(GEOSGeom_transformXY_r(geos::context(), excluded.get(), move, &shift)).get()));
    }
    return dissolve(copies, cancelled).polygons;
}

/// Tests positions against the rules as a GIS would, in the layer's coordinates.
class ExactRules {
public:
    ExactRules(const Wkb& areas, const Wkb& excluded) {
        if (!areas.empty()) {
            areas_ = geos::read(areas);
            preparedAreas_ = geos::prepare(areas_.get());
        }
        if (!excluded.empty()) {
            excluded_ = geos::read(excluded);
            preparedExcluded_ = geos::prepare(excluded_.get());
        }
    }

    bool excludes(Point at) const { return preparedExcluded_ && geos::intersects(preparedExcluded_, at); }
    bool allowsInArea(Point at) const {
        return (!preparedAreas_ || geos::intersects(preparedAreas_, at)) && !excludes(at);
    }

private:
    geos::Geometry areas_;
    geos::Geometry excluded_;
    geos::Prepared preparedAreas_;
    geos::Prepared preparedExcluded_;
};

/// A point of an edge is rarely on it after rounding, so this looks for the nearest one that obeys the rules.
Point nudgeOnto(const Shape& outline, const Foot& foot, const ExactRules& rules, double extent) {
    const Point a = outline.source(foot.a);
    const Point b = outline.source(foot.b);
    const Point onEdge = between(a, b, foot.along);
    const bool ring = outline.chainOf(foot.a).ring;
    const auto obeys = [&](Point at) { return ring ? rules.allowsInArea(at) : !rules.excludes(at); };
    if (obeys(onEdge))
        return onEdge;
    constexpr int directions = 16;
    for (int digits = 13; digits >= 6; --digits) {
        const double step = std::pow(10.0, -digits);
        const Point inward = between(onEdge, between(a, b, 0.5), step);
        for (int k = 0; ring && k < 2 * directions; ++k) {
            const Point from = k < directions ? onEdge : between(onEdge, inward, 1e3); // out of a sharp tip
            const double angle = 2 * pi * k / directions;
            const Point at{from.x + step * extent * std::cos(angle),
                           from.y + step * extent * std::sin(angle)};
            if (obeys(at))
                return at;
        }
        if (obeys(inward))
            return inward;
    }
    return onEdge;
}

} // namespace

Siting::Siting(const RegionData& region, const Rules& rules, const std::function<bool()>& cancelled)
    : region_(&region) {
    const geos::Geometry excluded = excludedGround(region, rules, cancelled);
    const bool excluding = !geos::isEmpty(excluded.get());
    if (!rules.allowed && !excluding) {
        outline_ = rules.placement == Placement::Inside ? &region.shape : nullptr;
        return;
    }
    if (excluding)
        excluded_ = geos::write(excluded.get());
    if (!rules.allowed && rules.placement == Placement::Anywhere) {
        complement_ = true;
        ownOutline_ = std::make_shared<Shape>(
            trace(dissolve(rules.excluded, cancelled).polygons.get(), region.projection, cancelled));
        outline_ = ownOutline_.get();
        if (!region.frame().isPlane() &&
            outline_->area() * square(region.frame().curvature()) > 4 * pi - 1e-9)
            throw Error(Error::Cause::Impossible,
                        "No allowed ground is left: the whole Earth is excluded. Exclude less.");
        return;
    }

    const geos::Prepared barred = geos::prepare(excluded.get());
    const auto permitted = [&](const GEOSGeometry* geometry) {
        const bool touched =
            excluding && GEOSPreparedIntersects_r(geos::context(), barred.get(), geometry) == 1;
        return touched ? geos::own(GEOSDifference_r(geos::context(), geometry, excluded.get()))
                       : geos::clone(geometry);
    };
    const geos::Geometry areas =
        rules.allowed ? dissolve(*rules.allowed, cancelled).polygons : geos::read(region.wkb);
    std::vector<geos::Geometry> parts;
    parts.push_back(geos::polygonsOf(permitted(areas.get()).get()));
    areas_ = geos::write(areas.get()); // as given, since cutting rounds the edges
    discrete_ = geos::isEmpty(parts.front().get());

    std::set<std::pair<double, double>> seen;
    for (int source = 0; rules.allowed && source < sizeOf(*rules.allowed); ++source) {
        checkCancelled(cancelled);
        if ((*rules.allowed)[source].empty())
            continue;
        const geos::Geometry geometry = geos::read((*rules.allowed)[source]);
        for (const GEOSGeometry* line : geos::members(geometry.get(), GEOS_LINESTRING)) {
            parts.push_back(permitted(line));
            discrete_ = discrete_ && geos::isEmpty(parts.back().get());
        }
        for (const GEOSGeometry* point : geos::members(geometry.get(), GEOS_POINT)) {
            const Point position = geos::coordinates(point).front();
            const Vec3 at = region.projection.toFrame(position);
            if ((excluding && geos::intersects(barred, position)) ||
                !seen.emplace(position.x, position.y).second)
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

std::vector<Site> Siting::toSites(const Positions& positions) const {
    Positions candidatePositions;
    for (const Candidate& candidate : candidates_)
        candidatePositions.push_back(candidate.at);
    const PointTree candidateTree(candidatePositions);
    std::optional<ExactRules> exact; // indexing a long coast is worth avoiding

    std::vector<Site> sites;
    for (const Vec3& at : positions) {
        const PointTree::Hit hit = candidateTree.nearest(at);
        if (discrete_ || hit.distance < 1e-12) {
            sites.push_back({candidates_[hit.index].position, false, candidates_[hit.index].source});
            continue;
        }
        std::optional<Point> position = region_->projection.toLayer(at);
        const bool enclosed = encloses(at);
        const double doubt = 4 * traceTolerance * std::max(1.0, squaredNorm(at));
        const Foot foot = outline_ != nullptr ? outline_->nearest(at, enclosed ? doubt : infinity) : Foot{};
        if (foot.distance < infinity) {
            if (!exact)
                exact.emplace(outline_ == &region_->shape ? region_->wkb : areas_, excluded_);
            if (!position || !exact->allowsInArea(*position))
                position = nudgeOnto(*outline_, foot, *exact, region_->projection.extent());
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
