#include "drawing/disc.h"

#include "drawing/compass.h"
#include "drawing/mosaic.h"
#include "drawing/stroke.h"
#include "geometry/geodesy.h"
#include "region/overlay.h"

#include <numeric>

namespace facilitycover {
namespace {

/// In sagittas of one side: how far outside the true circle the corners stand, and how far a side may stray
/// from their circle. Sides are tested at their middles only, and the difference allows for that.
constexpr double cornerLift = 1.6;
constexpr double sideStray = 1.2;
/// In metres. Beyond this, geodesics that pass the antipode are no longer shortest, and make no circle.
constexpr double wholeEarthRadius = 19'960'000;

constexpr double leastMetres = 0.01;
constexpr double leastShareOfCoordinate = 1e-12;

/// Discs are drawn in about this many tasks, each with a sheet of its own.
constexpr int tasks = 256;
constexpr int fewestDiscsInTask = 16;

double sagitta(int corners) {
    return 1 - std::cos(pi / corners);
}

geos::Geometry planeDisc(Point centre, double radius, int corners) {
    const double outer = radius * (1 + 1.01 * sagitta(corners));
    Line ring;
    for (int k = 0; k <= corners; ++k) {
        const double angle = 2 * pi * (k % corners) / corners;
        ring.push_back({centre.x + outer * std::cos(angle), centre.y + outer * std::sin(angle)});
    }
    return polygonOf(ring);
}

/// The polygon within a closed line, unless the disc lies elsewhere: a projection turns the circle inside out
/// when the disc holds a point that it cannot show.
geos::Geometry withinRing(const Sheet& sheet, const Line& ring, LonLat centre, double radius) {
    if (ring.size() < 4 || distance(ring.front(), ring.back()) > 0)
        return nullptr;
    geos::Geometry polygon = polygonOf(ring);
    if (GEOSisValid_r(geos::context(), polygon.get()) != 1) {
        // A projection that loses digits can tie a small loop.
        if (sheet.period() > 0)
            return nullptr;
        polygon = geos::own(GEOSMakeValid_r(geos::context(), polygon.get()));
    }
    const std::optional<LonLat> inner = sheet.ground(innerPoint(polygon.get()));
    return inner && geodesic(centre, *inner).metres < radius ? std::move(polygon) : nullptr;
}

/// On a sheet that repeats, the circle and the window's edge enclose the disc wherever it lies, unless the
/// circle is broken.
geos::Geometry withinWindow(const Sheet& sheet, std::vector<Line> lines, LonLat centre, double radius) {
    lines.push_back(sheet.window().ring());
    Faces faces = facesBetween(lines);
    if (faces.haveLooseEndWithin(sheet.window()))
        return nullptr;
    std::vector<geos::Geometry> inside;
    for (geos::Geometry& face : faces.polygons) {
        const Point inner = innerPoint(face.get());
        const std::optional<LonLat> position = sheet.ground(inner);
        if (sheet.window().holds(inner) && position && geodesic(centre, *position).metres <= radius)
            inside.push_back(std::move(face));
    }
    return unite(std::move(inside));
}

geos::Geometry groundDisc(const Sheet& sheet, LonLat centre, double radius, int corners,
                          const std::function<bool()>& cancelled) {
    const double outer = radius * (1 + cornerLift * sagitta(corners));
    const double tolerance = radius * sideStray * sagitta(corners);
    if (outer > wholeEarthRadius)
        return sheet.period() > 0 ? polygonOf(sheet.window().ring())
                                  : discMosaic(sheet, centre, 2 * wholeEarthRadius, tolerance, cancelled);

    // Both ends take the very same azimuth: past a pole, even 0 and -0 lead to opposite ends of the sheet.
    const Compass compass(centre, outer);
    const auto circle = [&](double t) { return compass.at(t > 0 ? 360 * (1 - t) : 0); };
    const std::vector<Stroke> strokes = drawCurve(sheet, {circle, corners, tolerance});
    const bool unbroken = strokes.size() == 1 && !strokes[0].brokenStart && !strokes[0].brokenEnd;
    if (sheet.period() == 0) {
        const Box anywhere{{-infinity, -infinity}, {infinity, infinity}};
        if (unbroken)
            if (auto disc = withinRing(sheet, strokes[0].copiesMeeting(anywhere, 0).front(), centre, radius))
                return disc;
        return discMosaic(sheet, centre, outer, tolerance, cancelled);
    }

    std::vector<Line> lines;
    for (const Stroke& stroke : strokes)
        for (Line& line : stroke.copiesMeeting(sheet.window(), sheet.period()))
            lines.push_back(std::move(line));
    if (unbroken && lines.size() == 1 && sheet.window().holds(boxOf(lines[0])))
        if (auto disc = withinRing(sheet, lines[0], centre, radius))
            return disc;
    if (auto disc = withinWindow(sheet, std::move(lines), centre, outer + tolerance))
        return disc;
    return discMosaic(sheet, centre, outer, tolerance, cancelled);
}

} // namespace

double discExcess(int corners) {
    return 1 + 2 * cornerLift * sagitta(corners);
}

std::vector<Wkb> drawDiscs(const RegionData& region, const Transformation* toTarget,
                           const std::vector<Site>& sites, double radius, int corners, Run& run) {
    if (!(radius > 0) || !std::isfinite(radius))
        throw Error(Error::Cause::BadArgument, "The distance must be a number greater than 0.");
    // With a site on each demand point, the radius is only rounding, and no outline can be followed around
    // it.
    const auto farthest = [](double most, const Site& site) {
        return std::max({most, std::abs(site.position.x), std::abs(site.position.y)});
    };
    radius = std::max(radius, region.crs ? leastMetres
                                         : leastShareOfCoordinate *
                                               std::accumulate(sites.begin(), sites.end(), 0.0, farthest));
    std::optional<Sheet> sheet;
    if (region.crs)
        sheet = toTarget != nullptr ? Sheet(region, *toTarget) : Sheet(region);
    // A disc is drawn around the site as that is written.
    const auto centreOf = [&](const Site& site) {
        if (toTarget == nullptr)
            return region.projection.toLonLat(site.position);
        const std::optional<Point> moved = toTarget->forward(site.position);
        const std::optional<LonLat> centre = moved ? sheet->ground(*moved) : std::nullopt;
        if (!centre)
            throw Error(Error::Cause::BadArgument, "A site lies where " + toTarget->target().name() +
                                                       " cannot show it. Draw the buffers in another CRS.");
        return *centre;
    };
    std::vector<Wkb> discs(sites.size());
    const int count = sizeOf(sites), each = std::max(fewestDiscsInTask, count / tasks);
    run.expectWork(count);
    run.forEach((count + each - 1) / each, [&](int task) {
        // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): a sheet fills caches
        const std::optional<Sheet> own = sheet;
        for (int k = task * each; k < std::min(count, (task + 1) * each); ++k) {
            run.poll();
            const geos::Geometry disc =
                own ? groundDisc(*own, centreOf(sites[k]), radius, corners, run.options().cancelled)
                    : planeDisc(sites[k].position, radius, corners);
            discs[k] = geos::write(geos::polygonsOf(disc.get()).get());
            run.spendWork(1);
        }
    });
    return discs;
}

void requireSites(const Cover& cover) {
    if (cover.sites.empty())
        throw Error(Error::Cause::BadArgument, "The cover has no sites. Give it at least one.");
}

} // namespace facilitycover
