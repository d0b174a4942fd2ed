#include "problem/environs.h"

#include "region/sheet.h"

namespace facilitycover {
namespace {

/// The disc reaches this many times farther beyond the region than it must. That outweighs the frame's
/// stretch, and leaves the search room to stray.
constexpr double safety = 1.5;
/// In radii of the Earth.
constexpr double widestDisc = 0.25;
/// The rim bulges by 0.5% between so many samples, and by more on a map that bends it.
constexpr int rimSamples = 32;
constexpr double rimBulge = 0.03;
/// A rim that is drawn more unevenly than this lies across a tear, or around a point that the map spreads.
constexpr double mostUnevenness = 10;

} // namespace

Environs::Environs(const RegionData& region)
    : region_(region), period_(region.crs ? Sheet(region).period() : 0) {
    const Shape& shape = region.shape;
    const int vertices = shape.chains().back().last + 1;
    Box3 box;
    for (int k = 0; k < vertices; ++k)
        box.add(shape.vertex(k));
    middle_ = region.frame().toSurface(box.middle());
    for (int k = 0; k < vertices; ++k)
        regionRadius_ = std::max(regionRadius_, distance(middle_, shape.vertex(k)));
    // A small outline may be a hole in the whole Earth.
    if (shape.span() * region.frame().curvature() > 1)
        regionRadius_ = shape.span();
    radius_ = 3 * regionRadius_;
}

std::optional<Vicinity> Environs::vicinity() const {
    const Frame& frame = region_.frame();
    const Projection& projection = region_.projection;
    const auto nearsPole = [&](double latitude) {
        return !frame.isPlane() && distance(frame.fromLonLat({0, latitude}), middle_) < 2 * radius_;
    };
    const std::optional<Point> centre = projection.toLayer(middle_);
    if (!centre || !(radius_ * frame.curvature() < widestDisc) || nearsPole(-90) || nearsPole(90))
        return std::nullopt;
    const Tangents axes = frame.tangents(middle_);
    Box box;
    double nearest = infinity, farthest = 0;
    for (int k = 0; k < rimSamples; ++k) {
        const double angle = 2 * pi * k / rimSamples;
        const std::optional<Point> rim = projection.toLayer(
            frame.toSurface(middle_ + axes.along(std::cos(angle), std::sin(angle)) * radius_));
        if (!rim)
            return std::nullopt;
        box.add(*rim);
        nearest = std::min(nearest, distance(*rim, *centre));
        farthest = std::max(farthest, distance(*rim, *centre));
    }
    box = box.grown(rimBulge * box.extent());
    if (!(farthest < mostUnevenness * nearest) || !box.holds(projection.box()) ||
        (period_ > 0 && box.width() > period_ / 2))
        return std::nullopt;
    return Vicinity{box, period_};
}

bool Environs::sufficesWith(const Vec3& allowed) {
    const double needed = regionRadius_ + safety * (regionRadius_ + distance(allowed, middle_));
    if (needed <= radius_)
        return true;
    radius_ = 1.1 * needed;
    return false;
}

} // namespace facilitycover
