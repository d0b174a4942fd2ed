#pragma once

#include "geometry/frame.h"

#include <facilitycover/crs.h>

#include <optional>
#include <vector>

namespace facilitycover {

/// Carries positions between a region's own coordinates and the frame in which it is searched.
class Projection {
public:
    /// Fits a frame to the rings: a sphere when there is a CRS, and a plane otherwise.
    Projection(const std::vector<std::vector<Point>>& rings, std::optional<Crs> crs);

    const Frame& frame() const { return frame_; }
    const std::optional<Crs>& crs() const { return crs_; }

    /// Both throw Error where the point does not fit the CRS. toLonLat needs a CRS.
    Vec3 toFrame(Point point) const;
    LonLat toLonLat(Point point) const;

    /// Where the map repeats east to west, the copy nearest to the region. Empty outside the CRS's domain.
    std::optional<Point> toLayer(const Vec3& position) const;
    std::optional<Point> toLayer(LonLat position) const;

    /// The longer side of the rings' bounding box, in their own coordinates.
    double extent() const { return extent_; }
    /// By how many turns, at most, the rings run past a full turn, and so may show some ground twice.
    double overhang() const { return period_ > 0 ? std::max(0.0, extent_ / period_ - 1) : 0; }

private:
    void checkRoundTrip(Point point);

    std::optional<Crs> crs_;
    Frame frame_;
    double middleX_ = 0;
    double extent_ = 0;
    double period_ = 0;
};

} // namespace facilitycover
