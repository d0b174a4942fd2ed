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
    /// Takes a line or polygons.
    QgsGeometry shape(const Wkb& source) const;
    QgsGeometry line(const std::vector<Point>& source) const;
    /// The straight line between two points that were moved already, the short way round the Earth.
    QgsGeometry link(const QgsGeometry& from, const QgsGeometry& to) const;
    std::vector<QgsGeometry> buffers(const Region& region, const Cover& cover, const Options& options) const;

private:
    struct Move {
        Transformation way;
        Reprojection direct;
        Reprojection toDegrees;
        Reprojection fromDegrees;
    };

    [[noreturn]] void throwOutside() const;

    QgsCoordinateReferenceSystem crs_;
    double fullTurn_ = 0; ///< of crs_, when that is geographic
    std::optional<Transformation> toDegrees_;
    std::optional<Move> move_;
};

} // namespace facilitycover::plugin
