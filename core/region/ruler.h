#pragma once

#include "geometry/geodesy.h"
#include "region/projection.h"

namespace facilitycover {

/// A position that is ready to be measured from.
struct Station {
    Vec3 inSpace; ///< geocentric on the ground; in the plane, its coordinates
    LonLat place;
};

/// Measures true lengths between the positions of one map, most of them far faster than a geodesic would.
class Ruler {
public:
    explicit Ruler(const Projection& projection) : projection_(&projection), onGround_(projection.crs()) {}

    /// Throws Error where the point does not fit the CRS.
    Station stationAt(Point point) const {
        return onGround_ ? stationAt(projection_->toLonLat(point)) : Station{{point.x, point.y, 0}, {}};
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
        return chord > longestArc ? geodesic(a.place, b.place).metres
                                  : chord * (1 + square(chord / meanRadius) / 24);
    }
    double length(Point a, Point b) const { return length(stationAt(a), stationAt(b)); }

private:
    /// Up to here an arc of the mean radius is within one part in 10^8 of the geodesic.
    static constexpr double longestArc = 25e3;
    static constexpr double meanRadius = 6371e3;

    static Station stationAt(LonLat place) { return {geocentric(place), place}; }

    const Projection* projection_;
    bool onGround_;
};

} // namespace facilitycover
