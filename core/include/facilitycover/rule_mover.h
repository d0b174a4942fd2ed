#pragma once

#include <facilitycover/box.h>
#include <facilitycover/cover.h>
#include <facilitycover/reprojection.h>

#include <optional>
#include <vector>

namespace facilitycover {

/// Moves the parts of a layer of rules into the CRS of some regions. A projection holds only around the
/// ground that it was chosen for, so lines and polygons are cut 20 to 25 degrees of longitude and latitude
/// away, or farther for a setback near a pole. Safe to share between threads.
class RuleMover {
public:
    /// `toLayer` leads from the regions' CRS to the layer's. Each box is in its own CRS. `setback` is the
    /// metres that sites keep from the layer. Throws Error.
    RuleMover(const Transformation& toLayer, const Box& regions, const Box& layer, double setback = 0);

    /// Takes a point, a line or a polygon. There are no pieces for one that is too far away to matter, and
    /// the result is empty for one that cannot be moved.
    std::optional<std::vector<Wkb>> move(const Wkb& part) const;
    /// Whether the other gives the same pieces and bends for every part. Tolerances and cuts come in a few
    /// steps, so the movers of most regions in one CRS do.
    bool movesLike(const RuleMover& other) const;

    /// Adds how moving bends a polygon.
    void addBends(const Wkb& polygon, BentPolygons& bent) const;
    /// For Bends::rounding.
    double rounding() const;
    /// For Rules::clearance, where the layer has polygons.
    double clearance() const;
    /// The greatest bend at the regions in metres, if it is too wide for a sliver; otherwise 0.
    double wideBend(const std::vector<BentEdge>& edges) const;

    /// Where a place of the regions' CRS is in the layer's, if the layer was cut away there.
    std::optional<Point> beyondCut(Point place) const;
    /// Whether some of the layer may have been cut away within the setback of such a place.
    bool isCutWithinSetback(Point place) const;

private:
    std::optional<std::vector<Wkb>> moveNearby(const Wkb& degrees) const;

    Transformation toLayer_;
    Transformation layerToDegrees_;
    double strayMetres_;
    Box regions_;
    double setback_;
    Reprojection direct_;
    Reprojection toDegrees_;
    Reprojection fromDegrees_;
    Wkb surroundings_; ///< in WGS 84; no bytes when the whole layer is near enough
    Wkb cutAway_;      ///< the rest of the layer's box, under a setback
};

} // namespace facilitycover
