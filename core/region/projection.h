#pragma once

#include "geometry/frame.h"
#include "region/figures.h"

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
    /// With the link to WGS 84 by which the rings are measured; see Grounding.
    const std::optional<Crs>& crs() const { return crs_; }
    /// A bound is divided by this, so that it holds on the CRS's own ellipsoid too.
    double excess() const { return excess_; }

    /// Both throw Error where the point does not fit the CRS. toLonLat needs a CRS.
    Vec3 toFrame(Point point) const;
    LonLat toLonLat(Point point) const;

    /// Where the map repeats east to west, the copy nearest to the region. Empty outside the CRS's domain.
    std::optional<Point> toLayer(const Vec3& position) const;
    std::optional<Point> toLayer(LonLat position) const;

    /// The rings' bounding box and its longer side, in their own coordinates.
    const Box& box() const { return box_; }
    double extent() const { return box_.extent(); }
    /// How far east the map repeats; 0 if it does not.
    double period() const { return period_; }
    /// Whether the rings run so far past the edge of the map that they may show some ground twice.
    bool mayOverlap() const { return mayOverlap_; }

private:
    double roundTripTolerance() const;
    void checkRoundTrip(Point point);
    bool leadsBack(Point point) const;
    bool isOverlapPossible(const std::vector<std::vector<Point>>& rings) const;

    std::optional<Crs> crs_;
    Frame frame_;
    Box box_;
    double period_ = 0;
    double excess_ = 1;
    bool mayOverlap_ = false;
};

} // namespace facilitycover
