#pragma once

/// \file
/// Types, values, geometries and CRSs between GDAL and QGIS.

#include "support/compat.h"
#include "support/gdal_support.h"

#include <qgsfeature.h>

#include <memory>

namespace facilitycover::plugin {

/// Text for lists, times and whatever else has no portable type.
QMetaType::Type typeOfOgrField(OGRFieldDefnH field);
OGRFieldType ogrTypeOf(QMetaType::Type type);

/// Null for a null geometry. Throws QgsProcessingException for one that QGIS cannot hold.
QgsGeometry fromOgrGeometry(OGRGeometryH geometry);

using OgrCrs = std::unique_ptr<void, void (*)(void*)>;
/// With easting first. Null for an invalid one.
OgrCrs toOgrCrs(const QgsCoordinateReferenceSystem& crs);

/// Of a field that is set, and is neither text nor a list.
QVariant ogrValue(OGRFeatureH feature, int column, QMetaType::Type type);

} // namespace facilitycover::plugin
