#pragma once

/// \file
/// GDAL reads a damaged shapefile as far as it goes, which would give a cover of part of the region.

#include <qgsexception.h>

#include <QMap>
#include <QString>

namespace facilitycover::plugin {

/// The paths of a shapefile's parts by their suffix in lower case, whatever case their names are in. `path`
/// is that of the .shp.
QMap<QString, QString> shapefileParts(const QString& path);

/// Throws QgsProcessingException when a part is cut short, or the parts do not match.
void checkShapefile(const QMap<QString, QString>& parts);

QgsProcessingException missingPart(const QString& suffix);

} // namespace facilitycover::plugin
