#pragma once

#include "region/sheet.h"

#include <facilitycover/drawing.h>

#include <functional>

namespace facilitycover {

/// Measures polygons in a region's own coordinates, whose edges are straight there: in square metres on
/// WGS 84, or in square units in the plane.
class AreaMeter {
public:
    AreaMeter(const RegionData& region, const std::function<bool()>& cancelled);

    double areaOf(const GEOSGeometry* polygons) const;
    Piece pieceOf(const GEOSGeometry* polygons) const;
    /// A piece for each polygon, largest first.
    std::vector<Piece> connectedPieces(const GEOSGeometry* polygons) const;

private:
    /// A point and its direction on the sphere that has the ellipsoid's areas.
    struct Station {
        Point at;
        Vec3 direction;
    };

    Station station(Point at) const;
    std::vector<Station> stations(const Line& ring) const;
    double solidAngle(const GEOSGeometry* polygon) const;
    double sweep(const Vec3& apex, const Station& from, const Station& to, int depth) const;
    bool holds(const GEOSGeometry* polygon, LonLat position) const;

    const RegionData& region_;
    const std::function<bool()>& cancelled_;
    std::optional<Sheet> sheet_;
};

} // namespace facilitycover
