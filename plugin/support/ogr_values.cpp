#include "support/ogr_values.h"

#include <qgsexception.h>
#include <qgsgeometry.h>
#include <qgsgeometrycollection.h>

#include <QCoreApplication>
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
    if (zone <= 1)
        return QDateTime(date, time);
    const QDateTime moment(date, time, QTimeZone((zone - 100) * 15 * 60));
    return zone == 100 ? moment.toUTC() : moment;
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

OGRFieldType ogrTypeOf(QMetaType::Type type) {
    for (const TypePair& pair : typePairs) {
        if (pair.qt == type)
            return pair.ogr;
    }
    return OFTString;
}

OgrCrs toOgrCrs(const QgsCoordinateReferenceSystem& crs) {
    OgrCrs reference(crs.isValid() ? QgsOgrUtils::crsToOGRSpatialReference(crs) : nullptr, &OSRRelease);
    if (reference)
        OSRSetAxisMappingStrategy(reference.get(), OAMS_TRADITIONAL_GIS_ORDER);
    return reference;
}

QgsGeometry fromOgrGeometry(OGRGeometryH geometry) {
    if (geometry == nullptr)
        return {};
    // QGIS 3.22 loses a collection that has heights.
    if (OGR_GT_Flatten(OGR_G_GetGeometryType(geometry)) == wkbGeometryCollection) {
        auto members = std::make_unique<QgsGeometryCollection>();
        for (int k = 0; k < OGR_G_GetGeometryCount(geometry); ++k) {
            if (const QgsGeometry member = fromOgrGeometry(OGR_G_GetGeometryRef(geometry, k));
                !member.isNull())
                members->addGeometry(member.constGet()->clone());
        }
        return QgsGeometry(std::move(members));
    }
    QgsGeometry shape = QgsOgrUtils::ogrGeometryToQgsGeometry(geometry);
    if (shape.isNull() && !OGR_G_IsEmpty(geometry))
        throw QgsProcessingException(
            QCoreApplication::translate("OgrValues", "A feature is a %1 that QGIS cannot read. Convert the "
                                                     "file to plain polygons, lines or points.")
                .arg(QString::fromUtf8(OGR_G_GetGeometryName(geometry))));
    return shape;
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
    case QMetaType::QTime:
        return ogrDateTime(feature, column).time();
    case QMetaType::QDateTime:
        return ogrDateTime(feature, column);
    case QMetaType::QByteArray: {
        int size = 0;
        const GByte* bytes = OGR_F_GetFieldAsBinary(feature, column, &size);
        return QByteArray(reinterpret_cast<const char*>(bytes), size);
    }
    default:
        return OGR_F_GetFieldAsDouble(feature, column);
    }
}

} // namespace facilitycover::plugin
