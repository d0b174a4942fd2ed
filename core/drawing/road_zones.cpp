/// \file
/// The ground nearest to each site's roads. The borders are traced once, in the region's own coordinates,
/// and the faces between them cut the region, so neighbouring zones share their edges exactly.

#include <facilitycover/road_drawing.h>

#include "drawing/area.h"
#include "drawing/cell_borders.h"
#include "drawing/rings.h"
#include "drawing/road_lines.h"
#include "region/overlay.h"

namespace facilitycover {
namespace {

/// The zones' areas on the map must add up to the region's within this share, which allows for rounding.
constexpr double tilingTolerance = 1e-8;

using Shapes = std::vector<geos::Geometry>;

[[noreturn]] void doNotTile() {
    throw Error(Error::Cause::FailedCheck, "The zones of the roads could not be drawn so that they tile the "
                                           "region. Reproject the region to another CRS.");
}

bool addUpTo(const Shapes& zones, const GEOSGeometry* outline) {
    double area = 0;
    for (const geos::Geometry& zone : zones)
        area += mapArea(zone.get());
    return std::abs(area / mapArea(outline) - 1) <= tilingTolerance;
}

Shapes cutZones(const GEOSGeometry* outline, const Shapes& faces, const Run& run) {
    Shapes zones;
    try {
        zones = cutOut(outline, faces, run.options().cancelled);
    } catch (const Error&) {
        zones.clear(); // GEOS's quick clipping does not promise valid polygons
    }
    if (addUpTo(zones, outline))
        return zones;
    zones.clear();
    for (const geos::Geometry& face : faces) {
        run.poll();
        zones.push_back(
            geos::polygonsOf(geos::own(GEOSIntersection_r(geos::context(), outline, face.get())).get()));
    }
    if (!addUpTo(zones, outline))
        doNotTile();
    return zones;
}

} // namespace

std::vector<Piece> drawRoadZones(const Region& ground, const std::vector<ServedRoad>& roads, int siteCount,
                                 const Options& options) {
    Run run(options);
    const std::vector<std::vector<const Polyline*>> lines = linesOfSites(roads, siteCount);
    std::vector<Piece> pieces(lines.size());
    if (std::all_of(lines.begin(), lines.end(), [](const auto& own) { return own.empty(); }))
        return pieces;

    std::vector<std::vector<Line>> rings =
        traceCellBorders(findRoadCells(ground.data(), lines, run), siteCount, run);
    run.advance(0.7);
    Shapes faces;
    for (std::vector<Line>& own : rings) {
        run.poll();
        faces.push_back(leftOf(std::move(own)));
        if (!faces.back())
            doNotTile();
    }
    const Shapes zones = cutZones(geos::read(ground.wkb()).get(), faces, run);
    run.advance(0.9);
    const AreaMeter meter(ground.data(), options.cancelled);
    for (int site = 0; site < siteCount; ++site)
        pieces[site] = meter.pieceOf(zones[site].get());
    return pieces;
}

} // namespace facilitycover
