#include "problem/setback.h"

#include "drawing/bands.h"
#include "geometry/geodesy.h"
#include "problem/ground_data.h"
#include "region/dissolve.h"
#include "region/overlay.h"
#include "region/ruler.h"
#include "region/seams.h"
#include "region/trace.h"

#include <utility>

namespace facilitycover {
namespace {

/// A candidate that is just the setback away may stand, however its distance was rounded.
constexpr double sameLength = 1e-9;
/// The work of drawing is about the capsules times the square of a nib's corners. This is a fraction of a
/// second.
constexpr double drawingWork = 3e7;
constexpr int usualCorners = 48;
constexpr int mostCorners = 384;

/// The region's box and all that is within a distance of it.
Vicinity surroundings(const RegionData& region, double reach) {
    const Box& box = region.projection.box();
    if (!region.crs)
        return {box.grown(reach)};
    const Sheet sheet(region);
    double margin = 0;
    for (const Point sample : box.samples()) {
        const std::optional<LonLat> from = sheet.ground(sample);
        // Twice as far makes up for the few samples.
        for (int azimuth = 0; azimuth < 360; azimuth += 45) {
            const std::optional<Point> to =
                from ? sheet.place(travel(*from, {2 * reach, 1.0 * azimuth})) : std::nullopt;
            if (!to)
                return {};
            const double east =
                sheet.period() > 0 ? std::remainder(to->x - sample.x, sheet.period()) : to->x - sample.x;
            margin = std::max({margin, std::abs(east), std::abs(to->y - sample.y)});
        }
    }
    return sheet.period() > 0 && margin > sheet.period() / 8 ? Vicinity()
                                                             : Vicinity{box.grown(margin), sheet.period()};
}

/// Adds the edges that meet the vicinity, in steps too short to be taken for the other way round the Earth.
void addEdges(const GEOSGeometry* polygons, const Vicinity& vicinity, double period,
              std::vector<Line>& edges) {
    for (const Line& ring : geos::orientedRings(polygons)) {
        bool isDrawing = false;
        for (std::size_t k = 1; k < ring.size(); ++k) {
            const Point from = ring[k - 1], to = ring[k];
            if (!vicinity.meets(boxOf(Line{from, to}))) {
                isDrawing = false;
                continue;
            }
            if (!std::exchange(isDrawing, true))
                edges.push_back({from});
            const int steps = period > 0 ? 1 + static_cast<int>(4 * std::abs(to.x - from.x) / period) : 1;
            for (int step = 1; step <= steps; ++step)
                edges.back().push_back(step == steps ? to : between(from, to, 1.0 * step / steps));
        }
    }
}

/// The region, with its copies where the map repeats.
geos::Geometry regionEverywhere(const RegionData& region, double period, Run& run) {
    std::vector<geos::Geometry> copies;
    copies.push_back(geos::read(region.wkb));
    for (const double shift : {-period, period}) {
        if (period > 0)
            copies.push_back(shifted(copies.front().get(), shift));
    }
    return unite(std::move(copies), run.options().cancelled);
}

/// The allowed ground within some polygons.
GroundData confined(const GroundData& ground, const GEOSGeometry* polygons, const Vicinity& vicinity,
                    Run& run) {
    const geos::Prepared prepared = geos::prepare(polygons);
    const auto within = [&](geos::Geometry shape) {
        run.poll();
        if (GEOSPreparedCovers_r(geos::context(), prepared.get(), shape.get()) == 1)
            return shape;
        if (GEOSPreparedIntersects_r(geos::context(), prepared.get(), shape.get()) == 0)
            return multipolygonOf({});
        return geos::own(GEOSIntersection_r(geos::context(), shape.get(), polygons));
    };
    GroundData inside;
    inside.replacesPlacement = true;
    inside.bends = ground.bends;
    inside.areas = PolygonSet(within(ground.areas.near(vicinity)).get());
    for (const Wkb& parcel : ground.parcels) {
        if (const geos::Geometry shape = geos::read(parcel); vicinity.meets(boxOf(shape.get()))) {
            const geos::Geometry kept = within(validPolygons(shape));
            for (const GEOSGeometry* polygon : geos::members(kept.get(), GEOS_POLYGON))
                inside.parcels.push_back(geos::write(polygon));
        }
    }
    for (const BoxedLine& line : ground.lines) {
        const geos::Geometry kept =
            vicinity.meets(line.box) ? within(lineOf(line.points)) : multipolygonOf({});
        for (const GEOSGeometry* piece : geos::members(kept.get(), GEOS_LINESTRING))
            inside.lines.emplace_back(geos::coordinates(piece));
    }
    for (const GroundData::AllowedPoint& point : ground.points) {
        if (geos::intersects(prepared, point.position))
            inside.points.push_back(point);
    }
    return inside;
}

void removeNear(const RegionData& region, const std::vector<Line>& edges, double setback,
                std::vector<GroundData::AllowedPoint>& points, Run& run) {
    if (edges.empty() || points.empty())
        return;
    std::vector<geos::Geometry> lines;
    lines.reserve(edges.size());
    for (const Line& edge : edges)
        lines.push_back(lineOf(edge));
    const Shape shape = trace(geos::collect(GEOS_MULTILINESTRING, std::move(lines)).get(), region.projection,
                              run.options().cancelled);
    const Ruler ruler(region.projection);
    const auto isNear = [&](const GroundData::AllowedPoint& point) {
        run.poll();
        const Foot foot = shape.nearest(region.projection.toFrame(point.position));
        const Point nearest = between(shape.source(foot.a), shape.source(foot.b), foot.along);
        return ruler.length(point.position, nearest) < setback * (1 - sameLength);
    };
    points.erase(std::remove_if(points.begin(), points.end(), isNear), points.end());
}

/// As fine as the work allows, and no finer than the coordinates are.
Fineness finenessFor(const RegionData& region, const std::vector<Line>& edges, double setback,
                     double finest) {
    double vertices = 0, length = 0;
    for (const Line& line : edges) {
        vertices += sizeOf(line);
        for (std::size_t k = 1; region.crs && k < line.size(); ++k)
            length += distance(line[k - 1], line[k]);
    }
    // A map's scale changes by about the angle that is travelled, and each change needs another nib.
    const double angle = region.crs ? length / region.crs->unitsPerMetre() / wgs84Radius : 0;
    Fineness fineness;
    for (Fineness finer{usualCorners}; finer.corners <= mostCorners && finer.tolerance() * setback >= finest;
         finer.corners *= 2) {
        if (finer.corners > usualCorners &&
            (vertices + angle / finer.tolerance()) * square(finer.corners) > drawingWork)
            break;
        fineness = finer;
    }
    return fineness;
}

bool hasOnlyPoints(const GroundData& ground) {
    return ground.replacesPlacement && ground.areas.isEmpty() && ground.lines.empty();
}

Rules rulesWith(Rules rules, GroundData ground) {
    rules.setback = 0;
    rules.allowed.reset();
    rules.excluded.clear();
    rules.prepared = PreparedGround(std::make_shared<const GroundData>(std::move(ground)));
    return rules;
}

} // namespace

PlainRules withoutSetback(const RegionData& region, bool hasEdge, const Rules& rules, Run& run) {
    const std::function<bool()>& cancelled = run.options().cancelled;
    const PreparedGround prepared =
        rules.prepared ? *rules.prepared : PreparedGround(rules.allowed, rules.excluded, cancelled);
    const GroundData& given = prepared.data();
    const double period = region.crs ? Sheet(region).period() : 0;
    const Vicinity vicinity = hasEdge ? surroundings(region, rules.setback) : Vicinity();
    const geos::Geometry excluded = given.excluded.near(vicinity);
    std::vector<Line> edges = hasEdge ? seamsOf(region, cancelled).edges : std::vector<Line>();
    addEdges(excluded.get(), vicinity, period, edges);

    GroundData ground = hasEdge && given.replacesPlacement
                            ? confined(given, regionEverywhere(region, period, run).get(), vicinity, run)
                            : given;
    ground.excluded = PolygonSet(excluded.get());
    removeNear(region, edges, rules.setback, ground.points, run);
    const int barred = sizeOf(given.points) - sizeOf(ground.points);
    if (hasOnlyPoints(ground) && ground.points.empty() && !(hasOnlyPoints(given) && given.points.empty()))
        throw Error(
            Error::Cause::NoRoom,
            "No allowed ground is left: none is far enough inside the region and from excluded ground.");
    if (edges.empty() || hasOnlyPoints(ground))
        return {rulesWith(rules, std::move(ground)), std::nullopt, barred};

    Lines lines;
    for (const Line& edge : edges)
        lines.push_back(&edge);
    const double least = leastMargin(region, lines);
    // In the plane, that margin is a few thousand times the rounding, and the nibs need more room.
    const Fineness fineness =
        needsDiscs(region, lines, std::max(least, rules.setback), run)
            ? Fineness()
            : finenessFor(region, edges, rules.setback, region.crs ? least : 100 * least);
    const auto barring = [&](double margin) {
        GroundData narrowed = ground;
        Options quiet = run.options();
        quiet.progress = {};
        Run withoutProgress(quiet);
        drawBands(region, {lines}, margin, fineness, withoutProgress, [&](int, const GEOSGeometry* band) {
            narrowed.excluded =
                PolygonSet(geos::own(GEOSUnion_r(geos::context(), excluded.get(), band)).get());
        });
        return rulesWith(rules, std::move(narrowed));
    };
    const double narrow = rules.setback / fineness.most();
    return {barring(std::max(least, rules.setback / fineness.least())), barring(narrow < least ? 0 : narrow),
            barred};
}

} // namespace facilitycover
