#pragma once

#include "input/reprojection.h"

#include <facilitycover/cover.h>

#include <vector>

namespace facilitycover::plugin {

/// Moves the parts of one rule layer into the regions' CRS.
class RuleMover {
public:
    RuleMover(const QgsCoordinateReferenceSystem& source, const QgsRectangle& sourceExtent,
              const QgsCoordinateReferenceSystem& target, const QgsRectangle& targetExtent,
              const Transformation& toSource);

    /// No pieces for a part that is too far away to matter, and empty for one that cannot be moved.
    std::optional<std::vector<QgsGeometry>> move(const QgsGeometry& part) const;
    /// Widens the rules' margins by what moving this polygon may have done to its edges.
    void allowFor(const QgsGeometry& polygon, Rules& rules) const;

private:
    RuleMover(const Transformation& toDegrees, const Reprojection::PointMap& direct,
              const QgsCoordinateReferenceSystem& target, double strayMetres);
    std::optional<std::vector<QgsGeometry>> moveNearby(const QgsGeometry& degrees) const;

    Reprojection direct_;
    Reprojection toDegrees_;
    Reprojection fromDegrees_;
    double strayMetres_;
    double unitsPerMetre_;
    QgsGeometry surroundings_; ///< null when the whole layer is near enough
};

} // namespace facilitycover::plugin
