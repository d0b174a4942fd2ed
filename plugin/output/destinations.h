#pragma once

/// \file
/// Where outputs go, and the checks that are made before the search so that nothing is lost after it.

#include "support/location.h"

#include <qgsprocessingalgorithm.h>

#include <vector>

namespace facilitycover::plugin {

/// Empty for an output that is skipped or left blank.
QString destinationText(const QgsProcessingParameterDefinition& definition, QVariant value,
                        const QgsProcessingContext& context);
/// Reads a sink's destination: a path, "path|layername=name", "ogr:dbname='path' table=name" or a provider's
/// key with its URI.
Location locationOfDestination(const QString& parameter, const QString& destination);

/// The name that QGIS and GDAL give a new file, such as "a.json.geojson" for "a.json".
QString pathAsWritten(const QString& path);

/// Throws QgsProcessingException when an output cannot be written, or would replace another output or
/// anything that an input reads. Outputs that share a GeoPackage must name their layers.
void checkDestinations(const std::vector<Location>& outputs, const std::vector<Location>& inputs);

/// The layer that an output without a layer's name takes in a GeoPackage or a like file: the one that an
/// earlier run named after the file, or else a new one of that name.
QString ownLayerOf(const QString& path);

/// The layers of such a file, apart from results under their usual names and one named `except`.
QStringList foreignLayersOf(const QString& path, const QString& except = {});

} // namespace facilitycover::plugin
