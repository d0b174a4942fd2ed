#include <facilitycover/drawing.h>

#include "base/cancellation.h"
#include "drawing/area.h"
#include "drawing/disc.h"
#include "region/overlay.h"

namespace facilitycover {
namespace {

/// Discs are as round as this many vertices in all allow.
constexpr int cornerBudget = 200'000;
constexpr int fewestCorners = 96;
constexpr int mostCorners = 720;

} // namespace

Gaps drawGaps(const Region& region, const Cover& cover, double distance, const Pace& pace) {
    requireSites(cover);
    if (cover.radius > 0 && distance >= cover.radius)
        return {};

    // These discs lie inside the true ones, so that no gap is hidden and the share is never overstated.
    const int corners = std::clamp(cornerBudget / sizeOf(cover.sites), fewestCorners, mostCorners);
    Run run(pace.options);
    const std::function<bool()>& cancelled = pace.options.cancelled;
    run.beginStage(0, 0.3);
    std::vector<geos::Geometry> discs;
    for (Wkb& disc :
         drawDiscs(region.data(), nullptr, cover.sites, distance / discExcess(corners), corners, run)) {
        run.poll();
        discs.push_back(geos::read(std::exchange(disc, {})));
    }
    run.beginStage(0.3, 1);
    const geos::Geometry served = unite(std::move(discs), cancelled);
    run.advance(0.7);
    const geos::Geometry outline = geos::read(region.wkb());
    checkCancelled(cancelled);
    const geos::Geometry beyond = geos::own(GEOSDifference_r(geos::context(), outline.get(), served.get()));

    const AreaMeter meter(region.data(), cancelled);
    Gaps gaps{meter.connectedPieces(beyond.get())};
    double area = 0;
    for (const Piece& piece : gaps.pieces)
        area += piece.area;
    gaps.coveredShare = std::clamp(1 - area / meter.areaOf(outline.get()), 0.0, 1.0);
    run.advance(1);
    return gaps;
}

} // namespace facilitycover
