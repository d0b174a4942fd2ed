#include "region/trace.h"

#include "base/cancellation.h"

#include <algorithm>

namespace facilitycover {
namespace {

/// Ends the division of an edge that jumps, as across a tear of the projection.
constexpr int maxDivisions = 20;

class Tracer {
public:
    Tracer(const Projection& projection, const std::function<bool()>& cancelled)
        : projection_(projection), cancelled_(cancelled) {}

    void add(const std::vector<Point>& points, bool ring) {
        const int first = static_cast<int>(outline.vertices.size());
        append(points.front(), projection_.toFrame(points.front()));
        for (std::size_t k = 1; k < points.size(); ++k) {
            const Point previous = outline.sources.back();
            if (points[k].x != previous.x || points[k].y != previous.y)
                extendTo(points[k], projection_.toFrame(points[k]), 0);
        }
        outline.chains.push_back({first, static_cast<int>(outline.vertices.size()) - 1, ring});
    }

    Outline outline;

private:
    void append(Point source, const Vec3& vertex) {
        if (outline.vertices.size() % 16384 == 0)
            checkCancelled(cancelled_);
        outline.sources.push_back(source);
        outline.vertices.push_back(vertex);
    }

    void extendTo(Point source, const Vec3& vertex, int depth) {
        if (projection_.crs() && depth < maxDivisions) {
            const Point middle = between(outline.sources.back(), source, 0.5);
            const Vec3 traced = projection_.toFrame(middle);
            // Land far outside the region, as in a layer of allowed ground, needs less care.
            const double tolerance = traceTolerance * std::max(1.0, squaredNorm(traced));
            if (distance(traced, (outline.vertices.back() + vertex) * 0.5) > tolerance) {
                extendTo(middle, traced, depth + 1);
                extendTo(source, vertex, depth + 1);
                return;
            }
        }
        append(source, vertex);
    }

    const Projection& projection_;
    const std::function<bool()>& cancelled_;
};

/// Whether the CRS shows the ground as in a mirror, which swaps the sides of a ring.
bool isMirrored(const GEOSGeometry* polygon, const Projection& projection) {
    const geos::Geometry inner = geos::own(GEOSPointOnSurface_r(geos::context(), polygon));
    if (geos::isEmpty(inner.get()))
        return false;
    const Point at = geos::coordinates(inner.get()).front();
    const double step = 1e-5 * projection.extent();
    const double inward = at.y > 0 ? -step : step; // never past a pole
    const Vec3 origin = projection.toFrame(at);
    const Vec3 turn = cross(projection.toFrame({at.x + step, at.y}) - origin,
                            projection.toFrame({at.x, at.y + inward}) - origin);
    return dot(turn, projection.frame().normal(origin)) * inward < 0;
}

bool holds(const std::vector<std::vector<Point>>& rings, Point at) {
    bool inside = false;
    for (const std::vector<Point>& ring : rings) {
        for (std::size_t k = 1; k < ring.size(); ++k) {
            const Point a = ring[k - 1];
            const Point b = ring[k];
            if ((a.y > at.y) != (b.y > at.y) && at.x < a.x + (b.x - a.x) * (at.y - a.y) / (b.y - a.y))
                inside = !inside;
        }
    }
    return inside;
}

} // namespace

Shape trace(const GEOSGeometry* geometry, const Projection& projection,
            const std::function<bool()>& cancelled) {
    std::vector<std::vector<Point>> rings = geos::orientedRings(geometry);
    const bool mirrored = projection.crs() && !rings.empty() &&
                          isMirrored(geos::members(geometry, GEOS_POLYGON).front(), projection);
    Tracer tracer(projection, cancelled);
    for (std::vector<Point>& ring : rings) {
        if (mirrored)
            std::reverse(ring.begin(), ring.end());
        tracer.add(ring, true);
    }
    for (const int type : {GEOS_LINESTRING, GEOS_POINT}) {
        for (const GEOSGeometry* member : geos::members(geometry, type))
            tracer.add(geos::coordinates(member), false);
    }
    checkCancelled(cancelled);

    const auto isInside = [&](const Vec3& position) {
        const std::optional<Point> point = projection.toLayer(position);
        // Rules need not be drawn in the turn that is nearest to the region.
        const auto holdsIn = [&](double turns) {
            return holds(rings, {point->x + turns * projection.period(), point->y});
        };
        if (!point || !(holdsIn(0) || (projection.period() > 0 && (holdsIn(-1) || holdsIn(1)))))
            return false;
        // Far from its centre a projection may fold other places onto the map.
        const Frame& frame = projection.frame();
        return distance(projection.toFrame(*point), position) * frame.curvature() < 1e-3;
    };
    return {std::move(tracer.outline), projection.frame(), isInside};
}

} // namespace facilitycover
