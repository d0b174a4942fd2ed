#include "support/ogr_values.h"

#include <qgsgeometry.h>

#include <QDateTime>
#include <QTimeZone>

#include <ogr_srs_api.h>

#include <array>
#include <cmath>

namespace facilitycover::plugin {
namespace {

struct TypePair {
    QMetaType::Type qt;
    OGRFieldType ogr;
};
constexpr std::array<TypePair, 6> typePairs{{{QMetaType::Int, OFTInteger},
                                             {QMetaType::Bool, OFTInteger},
                                             {QMetaType::LongLong, OFTInteger64},
                                             {QMetaType::Double, OFTReal},
                                             {QMetaType::QDate, OFTDate},
                                             {QMetaType::QDateTime, OFTDateTime}}};

QDateTime ogrDateTime(OGRFeatureH feature, int column) {
    int year = 0, month = 0, day = 0, hour = 0, minute = 0, zone = 0;
    float second = 0;
    OGR_F_GetFieldAsDateTimeEx(feature, column, &year, &month, &day, &hour, &minute, &second, &zone);
    const QDate date(year, month, day);
    const QTime time = QTime(hour, minute).addMSecs(static_cast<int>(std::lround(second * 1000)));
    // GDAL counts quarter hours from 100, which is UTC; 0 and 1 name no zone.
    return zone > 1 ? QDateTime(date, time, QTimeZone((zone - 100) * 15 * 60)) : QDateTime(date, time);
}

} // namespace

QMetaType::Type typeOfOgrField(OGRFieldDefnH field) {
    if (OGR_Fld_GetType(field) == OFTInteger && OGR_Fld_GetSubType(field) == OFSTBoolean)
        return QMetaType::Bool;
    for (const TypePair& pair : typePairs) {
        if (pair.ogr == OGR_Fld_GetType(field))
            return pair.qt;
    }
    return QMetaType::QString;
}

bool createOgrField(OGRLayerH layer, const QString& name, QMetaType::Type type) {
    const gdal::ogr_field_def_unique_ptr field(OGR_Fld_Create(qUtf8Printable(name), OFTString));
    for (const TypePair& pair : typePairs) {
        if (pair.qt == type)
            OGR_Fld_SetType(field.get(), pair.ogr);
    }
    if (type == QMetaType::Bool)
        OGR_Fld_SetSubType(field.get(), OFSTBoolean);
    return OGR_L_CreateField(layer, field.get(), FALSE) == OGRERR_NONE;
}

OGRLayerH createOgrLayer(GDALDatasetH dataset, const QString& name, const QgsFields& fields,
                         compat::WkbType geometryType, const QgsCoordinateReferenceSystem& crs,
                         char** options) {
    OGRSpatialReferenceH reference = crs.isValid() ? QgsOgrUtils::crsToOGRSpatialReference(crs) : nullptr;
    if (reference != nullptr)
        OSRSetAxisMappingStrategy(reference, OAMS_TRADITIONAL_GIS_ORDER);
    // The two libraries number the flat types alike.
    OGRLayerH layer = GDALDatasetCreateLayer(dataset, qUtf8Printable(name), reference,
                                             static_cast<OGRwkbGeometryType>(geometryType), options);
    if (reference != nullptr)
        OSRRelease(reference);
    for (const QgsField& field : fields) {
        if (layer == nullptr || !createOgrField(layer, field.name(), compat::typeOf(field)))
            return nullptr;
    }
    return layer;
}

QVariant ogrValue(OGRFeatureH feature, int column, QMetaType::Type type) {
    switch (type) {
    case QMetaType::Bool:
        return OGR_F_GetFieldAsInteger(feature, column) != 0;
    case QMetaType::Int:
        return OGR_F_GetFieldAsInteger(feature, column);
    case QMetaType::LongLong:
        return static_cast<qlonglong>(OGR_F_GetFieldAsInteger64(feature, column));
    case QMetaType::QDate:
        return ogrDateTime(feature, column).date();
    case QMetaType::QDateTime:
        return ogrDateTime(feature, column);
    default:
        return OGR_F_GetFieldAsDouble(feature, column);
    }
}

OgrFeature toOgrFeature(const QgsFeature& feature, OGRLayerH layer, const std::vector<int>& columns) {
    OgrFeature row(OGR_F_Create(OGR_L_GetLayerDefn(layer)));
    for (std::size_t k = 0; k < columns.size(); ++k) {
        const QVariant value = feature.attribute(static_cast<int>(k));
        if (compat::isNull(value))
            continue;
        const OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(row.get(), columns[k]));
        if (type == OFTInteger || type == OFTInteger64)
            OGR_F_SetFieldInteger64(row.get(), columns[k], value.toLongLong());
        else if (type == OFTReal)
            OGR_F_SetFieldDouble(row.get(), columns[k], value.toDouble());
        else if (type == OFTDateTime)
            OGR_F_SetFieldString(row.get(), columns[k],
                                 qUtf8Printable(value.toDateTime().toString(Qt::ISODateWithMs)));
        else
            OGR_F_SetFieldString(row.get(), columns[k], qUtf8Printable(value.toString()));
    }
    if (feature.hasGeometry()) {
        const QByteArray wkb = feature.geometry().asWkb();
        OGRGeometryH shape = nullptr;
        OGR_G_CreateFromWkb(wkb.constData(), nullptr, &shape, static_cast<int>(wkb.size()));
        OGR_F_SetGeometryDirectly(row.get(), OGR_G_ForceTo(shape, OGR_L_GetGeomType(layer), nullptr));
    }
    return row;
}

} // namespace facilitycover::plugin
