#pragma once

#include "geometry/geodesy.h"
#include "region/projection.h"

namespace facilitycover {

/// A position that is ready to be measured from.
struct Station {
    Vec3 inSpace; ///< geocentric on the ground; in the plane, its coordinates
    Vec3 up;
    LonLat place;
};

/// Measures true lengths between the positions of one map, most of them far faster than a geodesic would.
class Ruler {
public:
    explicit Ruler(const Projection& projection) : projection_(&projection), onGround_(projection.crs()) {}

    /// Throws Error where the point does not fit the CRS.
    Station stationAt(Point point) const {
        return onGround_ ? stationAt(projection_->toLonLat(point)) : Station{{point.x, point.y, 0}, {}, {}};
    }
    Station stationAt(const Vec3& inFrame) const {
        const Frame& frame = projection_->frame();
        return onGround_ ? stationAt(frame.toLonLat(inFrame)) : stationAt(frame.toPlane(inFrame));
    }
    Vec3 inFrame(const Station& station) const {
        const Frame& frame = projection_->frame();
        return onGround_ ? frame.fromLonLat(station.place)
                         : frame.fromPlane({station.inSpace.x, station.inSpace.y});
    }

    /// Never less than the distance in space.
    double length(const Station& a, const Station& b) const {
        const double chord = distance(a.inSpace, b.inSpace);
        if (!onGround_)
            return chord;
        if (chord > longestArc || chord == 0)
            return chord == 0 ? 0 : geodesic(a.place, b.place).metres;
        // The sine of half the arc's angle, from how the chord dips below the surface's normals at its ends.
        const double sine = dot(a.up - b.up, a.inSpace - b.inSpace) / (2 * chord);
        return chord * (1 + square(sine) / 6 + 3 * square(square(sine)) / 40);
    }
    double length(Point a, Point b) const { return length(stationAt(a), stationAt(b)); }
    /// What a length of about this size costs beyond a chord, in the units of an Allowance.
    double workAt(double length) const { return onGround_ && length > longestArc ? 1 : 0; }

private:
    /// Up to here the arc of the surface's curvature along the chord is within 1e-8 of the geodesic.
    static constexpr double longestArc = 400e3;

    static Station stationAt(LonLat place) {
        const Vec3 at = geocentric(place);
        return {at, unit({at.x, at.y, at.z / square(1 - wgs84Flattening)}), place};
    }

    const Projection* projection_;
    bool onGround_;
};

} // namespace facilitycover
