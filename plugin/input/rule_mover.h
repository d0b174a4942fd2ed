#pragma once

#include "input/reprojection.h"

#include <facilitycover/cover.h>

#include <qgsfeature.h>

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
    /// Whether a place of the regions' CRS lies on one of the features, where it is too far away to be moved.
    bool leftOut(const std::vector<QgsFeature>& features, Point place) const;
    /// Widens the rules' margins by what moving this polygon may have done to its edges.
    void allowFor(const QgsGeometry& polygon, Rules& rules) const;

private:
    RuleMover(const Transformation& toDegrees, const Reprojection::PointMap& direct,
              const QgsCoordinateReferenceSystem& target, double strayMetres);
    std::optional<std::vector<QgsGeometry>> moveNearby(const QgsGeometry& degrees) const;

    Reprojection direct_;
    Reprojection toDegrees_;
    Reprojection fromDegrees_;
    Reprojection::PointMap toSource_;
    double greatestBend_ = 0; ///< that is taken for an accident
    double strayMetres_;
    double unitsPerMetre_;
    QgsGeometry surroundings_; ///< null when the whole layer is near enough
};

} // namespace facilitycover::plugin
