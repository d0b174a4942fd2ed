#pragma once

/// \file
/// Where outputs go, and the checks that are made before the search so that nothing is lost after it.

#include <qgsprocessingalgorithm.h>

#include <QString>

#include <vector>

namespace facilitycover::plugin {

/// A file, or a layer within one. The path is empty for a temporary layer and for a database.
struct Location {
    QString parameter;
    QString path;
    QString layer;
    QString table = {}; ///< identifies a database's table, whichever provider opens it

    bool hasSuffix(const QString& suffix) const { return path.endsWith('.' + suffix, Qt::CaseInsensitive); }
};

bool sameFile(const QString& path, const QString& other);

/// Reads a layer's source as GDAL's provider writes it: "path|layername=name".
Location locationOfSource(const QString& parameter, const QString& source);
/// Of each input layer of the algorithm that is given and is a file or a table.
std::vector<Location> inputLocations(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                                     QgsProcessingContext& context);
/// Throws QgsProcessingException when one of them is a damaged shapefile.
void checkShapefiles(const std::vector<Location>& inputs);

/// Empty for an output that is skipped or left blank.
QString destinationText(const QgsProcessingParameterDefinition& definition, QVariant value,
                        const QgsProcessingContext& context);
/// Reads a sink's destination: a path, or "ogr:dbname='path' table=name".
Location locationOfDestination(const QString& parameter, const QString& destination);

/// Throws QgsProcessingException when an output cannot be written, or would replace an input or another
/// output. Outputs that share a GeoPackage must name their layers.
void checkDestinations(const std::vector<Location>& outputs, const std::vector<Location>& inputs);

} // namespace facilitycover::plugin
