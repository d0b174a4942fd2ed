#include <facilitycover/region.h>

#include "region/dissolve.h"
#include "region/region_data.h"
#include "region/trace.h"

#include <algorithm>

namespace facilitycover {
namespace {

std::shared_ptr<const RegionData> build(const std::vector<Wkb>& polygons, const std::optional<Crs>& crs,
                                        const std::function<bool()>& cancelled) {
    const Dissolved dissolved = dissolve(polygons, cancelled);
    const GEOSGeometry* geometry = dissolved.polygons.get();
    if (geos::isEmpty(geometry))
        throw Error(Error::Cause::EmptyRegion,
                    "The region has no polygons with an area. Give it at least one.");
    Projection projection(geos::orientedRings(geometry), crs);
    Shape shape = trace(geometry, projection, cancelled);
    return std::make_shared<const RegionData>(RegionData{geos::write(geometry), crs, std::move(projection),
                                                         std::move(shape), dissolved.repaired,
                                                         dissolved.skipped});
}

} // namespace

double RegionData::stretchWithin(double chord) const {
    if (frame().isPlane())
        return 1;
    // Stretch grows away from the frame's middle latitude, so it is greatest towards one of the poles.
    double stretch = 1;
    for (const double pole : {-90.0, 90.0}) {
        const Vec3 at = frame().fromLonLat({0, pole});
        const double gap = shape.contains(at) ? 0 : frame().angle(shape.nearest(at).distance);
        const double colatitude = std::max(0.0, gap - frame().angle(chord + traceTolerance));
        stretch = std::max(stretch, frame().stretchAt(std::copysign(1.0, pole) * (pi / 2 - colatitude)));
    }
    return stretch;
}

Region Region::onGround(const std::vector<Wkb>& polygons, const Crs& crs,
                        const std::function<bool()>& cancelled) {
    return Region(build(polygons, crs, cancelled));
}

Region Region::inPlane(const std::vector<Wkb>& polygons, const std::function<bool()>& cancelled) {
    return Region(build(polygons, std::nullopt, cancelled));
}

const std::optional<Crs>& Region::crs() const {
    return data_->crs;
}

const Wkb& Region::wkb() const {
    return data_->wkb;
}

std::string Region::frameName() const {
    return data_->frame().name();
}

int Region::repairedInputs() const {
    return data_->repairedInputs;
}

int Region::skippedInputs() const {
    return data_->skippedInputs;
}

} // namespace facilitycover
