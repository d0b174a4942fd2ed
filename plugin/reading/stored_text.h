#pragma once

/// \file
/// A field that is declared as numbers can hold text, and then GDAL and QGIS make 1 or nothing of "1 234".

#include "reading/feature_stream.h"
#include "support/gdal_support.h"

namespace facilitycover::plugin {

/// The cells of the field that are stored as text and are no plain number: in a GeoPackage or an SQLite file,
/// and in a CSV file whose types a .csvt file gives. None for other formats, or a null layer.
StoredTexts storedTextsOf(GDALDatasetH dataset, OGRLayerH layer, const QString& field);

} // namespace facilitycover::plugin
