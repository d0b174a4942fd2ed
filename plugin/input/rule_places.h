#pragma once

/// \file
/// Judges where a layer of rules lies, by the regions that it is meant for.

#include "input/settings.h"

namespace facilitycover::plugin {

struct RegionPlace {
    QgsCoordinateReferenceSystem crs; ///< may be invalid
    QgsRectangle extent;
};

/// The layer's own CRS, or one that it is taken to be in; invalid when that is the regions'. Throws
/// QgsProcessingException for a table whose CRS nothing settles.
QgsCoordinateReferenceSystem crsOfRules(const RuleLayer& layer, const RegionPlace& regions,
                                        const QgsCoordinateReferenceSystem& assumed, QStringList& warnings);

/// Throws QgsProcessingException when the layer lies nowhere near the regions, or the layer `standIn` that
/// takes their place. `slack` is in metres, or in the plane in its units.
void requireNear(const QString& parameter, const RegionPlace& layer, const RegionPlace& regions,
                 const QString& standIn = {}, double slack = 0);

/// Warnings on points that are probably not where they were meant to be. `crs` is from crsOfRules().
QStringList doubtfulPoints(const RuleLayer& layer, const QgsCoordinateReferenceSystem& crs,
                           const RegionPlace& regions);

} // namespace facilitycover::plugin
