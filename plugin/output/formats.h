#pragma once

/// \file
/// What each file format can hold, and how an output is fitted to it.

#include "output/target.h"

namespace facilitycover::plugin {

/// GDAL's name for the format of a destination.
QString driverFor(const Location& location);
/// A shapefile's ten bytes.
bool hasShortNames(const QString& driver);
/// KML, GPX and GeoJSON sequences hold nothing but longitude and latitude.
bool needsDegrees(const QString& driver);
/// Whether the tests write and read back this format. Any other is tried out before the search.
bool isProvenFormat(const QString& driver);

/// Throws QgsProcessingException when the format cannot hold such a layer. Its features are not needed.
void checkFormat(const OutputLayer& layer);
/// Sets GDAL's options, and changes the fields and values so that they keep their meaning.
void fitToFormat(OutputLayer& layer, RunLog& log);
/// Warnings on the geometry and the CRS that a layer lacks when it is read back.
QStringList lossesIn(OGRLayerH stored, const OutputLayer& layer);

} // namespace facilitycover::plugin
