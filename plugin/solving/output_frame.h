#pragma once

#include "input/crossings.h"

#include <facilitycover/drawing.h>
#include <facilitycover/reprojection.h>

#include <qgsgeometry.h>

#include <optional>

namespace facilitycover::plugin {

/// Carries results from the regions' CRS into that of the outputs. It goes by the way that the rules came
/// in by, so an existing site returns to where it was. What the outputs' CRS cannot show throws
/// QgsProcessingException.
class OutputFrame {
public:
    OutputFrame() = default;
    /// An invalid `target` keeps the regions' CRS.
    OutputFrame(const QgsCoordinateReferenceSystem& source, const QgsCoordinateReferenceSystem& target,
                Crossings& crossings);

    const QgsCoordinateReferenceSystem& crs() const { return crs_; }
    /// Empty when the regions have no CRS that places this point on the Earth.
    std::optional<LonLat> lonLat(Point source) const;

    QgsGeometry point(Point source) const;
    QgsGeometry polygons(const Wkb& source) const;
    std::vector<QgsGeometry> buffers(const Region& region, const Cover& cover,
                                     const std::function<bool()>& cancelled) const;

private:
    struct Move {
        Transformation way;
        Reprojection direct;
        Reprojection toDegrees;
        Reprojection fromDegrees;
    };

    [[noreturn]] void throwOutside() const;

    QgsCoordinateReferenceSystem crs_;
    std::optional<Transformation> toDegrees_;
    std::optional<Move> move_;
};

} // namespace facilitycover::plugin
