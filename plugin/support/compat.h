#pragma once

/// \file
/// Every name that differs between the QGIS versions that the plugin builds on.

#include <qgis.h>
#include <qgscoordinatereferencesystem.h>
#include <qgsfield.h>
#include <qgsprocessingparameters.h>
#include <qgsprocessingutils.h>
#include <qgsunittypes.h>
#include <qgswkbtypes.h>
#if _QGIS_VERSION_INT >= 34000
#include <qgspolyhedralsurface.h>
#endif
#include <qgspolygon.h>

#include <vector>

namespace facilitycover::compat {

#if _QGIS_VERSION_INT >= 33000
using WkbType = Qgis::WkbType;
using GeometryType = Qgis::GeometryType;
constexpr auto pointGeometry = Qgis::GeometryType::Point;
constexpr auto lineGeometry = Qgis::GeometryType::Line;
constexpr auto polygonGeometry = Qgis::GeometryType::Polygon;
constexpr auto metres = Qgis::DistanceUnit::Meters;
#else
using WkbType = QgsWkbTypes::Type;
using GeometryType = QgsWkbTypes::GeometryType;
constexpr auto pointGeometry = QgsWkbTypes::PointGeometry;
constexpr auto lineGeometry = QgsWkbTypes::LineGeometry;
constexpr auto polygonGeometry = QgsWkbTypes::PolygonGeometry;
constexpr auto metres = QgsUnitTypes::DistanceMeters;
#endif

#if _QGIS_VERSION_INT >= 33600
using SourceType = Qgis::ProcessingSourceType;
constexpr auto pointLayer = SourceType::VectorPoint;
constexpr auto lineLayer = SourceType::VectorLine;
constexpr auto polygonLayer = SourceType::VectorPolygon;
constexpr auto tableLayer = SourceType::Vector;
constexpr auto integerNumber = Qgis::ProcessingNumberParameterType::Integer;
constexpr auto realNumber = Qgis::ProcessingNumberParameterType::Double;
constexpr auto anyField = Qgis::ProcessingFieldParameterDataType::Any;
constexpr auto folderBehaviour = Qgis::ProcessingFileParameterBehavior::Folder;
constexpr auto advancedFlag = Qgis::ProcessingParameterFlag::Advanced;
constexpr auto hiddenFlag = Qgis::ProcessingParameterFlag::Hidden;
constexpr auto optionalFlag = Qgis::ProcessingParameterFlag::Optional;
constexpr auto preferredWkt = Qgis::CrsWktVariant::Preferred;
#else
using SourceType = QgsProcessing::SourceType;
constexpr auto pointLayer = QgsProcessing::TypeVectorPoint;
constexpr auto lineLayer = QgsProcessing::TypeVectorLine;
constexpr auto polygonLayer = QgsProcessing::TypeVectorPolygon;
constexpr auto tableLayer = QgsProcessing::TypeVector;
constexpr auto integerNumber = QgsProcessingParameterNumber::Integer;
constexpr auto realNumber = QgsProcessingParameterNumber::Double;
constexpr auto anyField = QgsProcessingParameterField::Any;
constexpr auto folderBehaviour = QgsProcessingParameterFile::Folder;
constexpr auto advancedFlag = QgsProcessingParameterDefinition::FlagAdvanced;
constexpr auto hiddenFlag = QgsProcessingParameterDefinition::FlagHidden;
constexpr auto optionalFlag = QgsProcessingParameterDefinition::FlagOptional;
constexpr auto preferredWkt = QgsCoordinateReferenceSystem::WKT_PREFERRED;
#endif

inline QgsField field(const QString& name, QMetaType::Type type) {
#if _QGIS_VERSION_INT >= 33800
    return QgsField(name, type);
#else
    return QgsField(name, static_cast<QVariant::Type>(type));
#endif
}

inline QVariant nullOf(QMetaType::Type type) {
#if QT_VERSION >= QT_VERSION_CHECK(6, 0, 0)
    return QVariant(QMetaType(type));
#else
    return QVariant(static_cast<QVariant::Type>(type));
#endif
}

inline bool convert(QVariant& value, QMetaType::Type type) {
#if QT_VERSION >= QT_VERSION_CHECK(6, 0, 0)
    return value.convert(QMetaType(type));
#else
    return value.convert(type);
#endif
}

/// Whether QGIS's provider keeps the time zone of a file's dates.
constexpr bool readsTimeZones = _QGIS_VERSION_INT >= 33000;

inline QMetaType::Type typeOf(const QgsField& field) {
    return static_cast<QMetaType::Type>(field.type());
}

/// Qt 6 no longer calls a variant null when the value inside it is.
inline bool isNull(const QVariant& value) {
    return value.isNull() || (value.userType() == QMetaType::QString && value.toString().isNull());
}

inline bool isBlank(const QVariant& value) {
    return isNull(value) || (value.userType() == QMetaType::QString && value.toString().isEmpty());
}

inline QString filterOf([[maybe_unused]] const QgsProcessingFeatureSourceDefinition& source) {
#if _QGIS_VERSION_INT >= 33200
    return source.filterExpression;
#else
    return {};
#endif
}

/// The faces of a TIN or a polyhedral surface; none of any other geometry. Earlier versions read these as
/// multipolygons.
inline std::vector<const QgsPolygon*> patchesOf([[maybe_unused]] const QgsAbstractGeometry& geometry) {
    std::vector<const QgsPolygon*> patches;
#if _QGIS_VERSION_INT >= 34000
    const auto* surface = dynamic_cast<const QgsPolyhedralSurface*>(&geometry);
    for (int k = 0; surface != nullptr && k < surface->numPatches(); ++k)
        patches.push_back(surface->patchN(k));
#endif
    return patches;
}

} // namespace facilitycover::compat
