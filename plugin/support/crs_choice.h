#pragma once

/// \file
/// Decides which CRS a layer's coordinates are really in.

#include <facilitycover/crs.h>

#include <qgscoordinatereferencesystem.h>
#include <qgsrectangle.h>

namespace facilitycover::plugin {

QgsCoordinateReferenceSystem wgs84();
/// The core's view of a valid QGIS CRS. Throws Error.
Crs toCoreCrs(const QgsCoordinateReferenceSystem& crs);
/// For degrees, along a meridian. Throws Error.
double unitsPerMetre(const QgsCoordinateReferenceSystem& crs);

/// The CRS itself, or an invalid one for the placeholders and local grids that say nothing of the Earth.
QgsCoordinateReferenceSystem earthlyCrs(const QgsCoordinateReferenceSystem& crs);

bool couldBeDegrees(const QgsRectangle& extent);

/// False for metres that are labelled as degrees, and for degrees that are labelled with a projection and so
/// land outside its area of use.
bool fitsCrs(const QgsRectangle& extent, const QgsCoordinateReferenceSystem& crs);

/// The declared CRS, unless it is missing or does not fit and another is assumed.
QgsCoordinateReferenceSystem crsOrAssumed(const QgsCoordinateReferenceSystem& declared,
                                          const QgsRectangle& extent,
                                          const QgsCoordinateReferenceSystem& assumed);

/// The authority's code, or else the definition: text that QGIS reads back as the same CRS.
QString crsDefinition(const QgsCoordinateReferenceSystem& crs);
QString crsName(const QgsCoordinateReferenceSystem& crs);

} // namespace facilitycover::plugin
