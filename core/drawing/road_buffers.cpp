#include <facilitycover/road_drawing.h>

#include "drawing/area.h"
#include "drawing/bands.h"
#include "drawing/road_lines.h"

namespace facilitycover {

std::vector<Wkb> drawRoadBuffers(const Region& ground, const std::vector<ServedRoad>& roads, int siteCount,
                                 double margin, const Options& options) {
    Run run(options);
    const std::vector<Lines> lines = linesOfSites(roads, siteCount);
    std::vector<Wkb> buffers(lines.size());
    drawBands(ground.data(), lines, margin, Fineness(), run,
              [&](int site, const GEOSGeometry* buffer) { buffers[site] = geos::write(buffer); });
    return buffers;
}

std::vector<Piece> drawRoadGaps(const Region& ground, const std::vector<Polyline>& beyond, double margin,
                                const Options& options) {
    Run run(options);
    Lines lines;
    for (const Polyline& line : beyond)
        if (!line.empty())
            lines.push_back(&line);
    std::vector<Piece> pieces;
    drawBands(ground.data(), {lines}, margin, Fineness(), run, [&](int, const GEOSGeometry* gaps) {
        pieces = AreaMeter(ground.data(), options.cancelled).connectedPieces(gaps);
    });
    return pieces;
}

} // namespace facilitycover
