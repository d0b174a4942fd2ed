#pragma once

/// \file
/// Fields and features between GDAL and QGIS, in the types that Table writes.

#include "support/compat.h"
#include "support/gdal_support.h"

#include <qgsfeature.h>

#include <vector>

namespace facilitycover::plugin {

/// Text for lists, times and whatever else has no portable type.
QMetaType::Type typeOfOgrField(OGRFieldDefnH field);
bool createOgrField(OGRLayerH layer, const QString& name, QMetaType::Type type);
/// Null when it fails.
OGRLayerH createOgrLayer(GDALDatasetH dataset, const QString& name, const QgsFields& fields,
                         compat::WkbType geometryType, const QgsCoordinateReferenceSystem& crs,
                         char** options = nullptr);

/// Of a field that is set and is not text.
QVariant ogrValue(OGRFeatureH feature, int column, QMetaType::Type type);

/// `columns` gives the layer's column for each of the feature's attributes.
OgrFeature toOgrFeature(const QgsFeature& feature, OGRLayerH layer, const std::vector<int>& columns);

} // namespace facilitycover::plugin
