#include "output/formats.h"

#include "output/field_names.h"
#include "support/crs_choice.h"
#include "support/ogr_values.h"
#include "support/shapes.h"

#include <qgsvectorfilewriter.h>

#include <QFileInfo>
#include <QRegularExpression>

#include <ogr_srs_api.h>

#include <algorithm>
#include <cmath>

namespace facilitycover::plugin {
namespace {

struct FormatText {
    Q_DECLARE_TR_FUNCTIONS(Formats)
};

bool isAmong(const QString& driver, const QStringList& drivers) {
    return drivers.contains(driver);
}

bool hasShapes(const OutputLayer& layer) {
    return layer.schema.geometryType != compat::WkbType::NoGeometry;
}

bool hasPointShapes(const OutputLayer& layer) {
    return layer.schema.geometryType == compat::WkbType::Point;
}

/// Returns whether any text was changed.
bool changeTexts(OutputLayer& layer, const std::function<QString(const QString&)>& change) {
    bool changed = false;
    for (QgsFeature& feature : layer.features) {
        for (int column = 0; column < layer.schema.fields.count(); ++column) {
            const QVariant value = feature.attribute(column);
            if (value.userType() != QMetaType::QString)
                continue;
            if (const QString text = change(value.toString()); text != value.toString()) {
                feature.setAttribute(column, text);
                changed = true;
            }
        }
    }
    return changed;
}

/// A spreadsheet would run text that starts like a formula. A number with its sign is safe.
QString asPlainText(const QString& text) {
    static const QRegularExpression formula(
        QStringLiteral("^([\\t\\r]|of:=|\\s*[-=+@\\x{FF0B}\\x{FF0D}\\x{FF1D}\\x{FF20}])"));
    static const QRegularExpression number(QStringLiteral("\\A[-+]\\d*[.,]?\\d+([eE][-+]?\\d+)?\\z"));
    return text.contains(formula) && !text.contains(number) ? '\'' + text : text;
}

void keepTextAsText(OutputLayer& layer) {
    changeTexts(layer, asPlainText);
    QgsFields& fields = layer.schema.fields;
    for (int column = 0; column < fields.count(); ++column)
        fields.rename(column, asPlainText(fields.at(column).name()));
}

/// Returns the column.
int appendField(OutputLayer& layer, const QString& name, QMetaType::Type type) {
    layer.schema.fields.append(compat::field(name, type));
    for (QgsFeature& feature : layer.features)
        feature.setAttributes(feature.attributes() << QVariant());
    return layer.schema.fields.count() - 1;
}

void addCoordinateColumns(OutputLayer& layer) {
    // Ours come first, as with every other name.
    QgsFields& fields = layer.schema.fields;
    for (const char* axis : {"x", "y"}) {
        if (const int copy = fields.lookupField(QLatin1String(axis)); copy >= 0)
            fields.rename(copy, freeFieldName(fields.at(copy).name(), fields));
    }
    const int x = appendField(layer, "x", QMetaType::Double), y = appendField(layer, "y", QMetaType::Double);
    for (QgsFeature& feature : layer.features) {
        feature.setAttribute(x, feature.geometry().asPoint().x());
        feature.setAttribute(y, feature.geometry().asPoint().y());
    }
}

/// Google Earth and GPS receivers label a feature with its field "name".
void nameFeatures(OutputLayer& layer) {
    QgsFields& fields = layer.schema.fields;
    int name = fields.lookupField(QStringLiteral("name"));
    if (name < 0)
        name = appendField(layer, "name", QMetaType::QString);
    fields[name] = compat::field(fields.at(name).name(), QMetaType::QString);
    const int id = fields.indexFromName(layer.idField);
    for (QgsFeature& feature : layer.features) {
        if (compat::isBlank(feature.attribute(name)))
            feature.setAttribute(name, id < 0 || compat::isNull(feature.attribute(id))
                                           ? layer.rowName
                                           : layer.rowName + ' ' + feature.attribute(id).toString());
    }
}

/// The format's own fields would take copied ones of the same name, whatever they mean.
void keepOnlyField(OutputLayer& layer, const QString& name,
                   const std::function<QVariant(const QgsFeature&)>& valueOf) {
    for (QgsFeature& feature : layer.features)
        feature.setAttributes(QgsAttributes() << valueOf(feature));
    layer.schema.fields = {};
    layer.schema.fields.append(compat::field(name, QMetaType::QString));
}

/// MapInfo rounds to two billion steps between its bounds, which by default span the Earth.
QString fittingBounds(const OutputLayer& layer) {
    Bounds bounds;
    for (const QgsFeature& feature : layer.features)
        bounds.add(feature.geometry());
    const double leastMargin = layer.schema.crs.isValid() ? 100 * unitsPerMetre(layer.schema.crs) : 1e-3;
    const QgsRectangle box = bounds.rectangle().buffered(std::max(sizeOf(bounds.rectangle()), leastMargin));
    QStringList sides;
    for (const double side : {box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()})
        sides << QString::number(side, 'g', 17);
    return QStringLiteral("BOUNDS=") + sides.join(',');
}

void setOptions(OutputLayer& layer) {
    const QString& driver = layer.driver;
    layer.datasetOptions = QgsVectorFileWriter::defaultDatasetOptions(driver);
    // An empty SRID costs an SQLite file its CRS.
    layer.layerOptions = QgsVectorFileWriter::defaultLayerOptions(driver).filter(QRegularExpression("=."));
    if (hasShortNames(driver))
        layer.layerOptions << QStringLiteral("ENCODING=") +
                                  QgsVectorFileWriter::convertCodecNameForEncodingOption(layer.encoding);
    // A CSV file keeps no geometry unless it is told to, and only sites on the ground have lon and lat.
    if (driver == QLatin1String("CSV") && hasShapes(layer) &&
        !(layer.hasLonLat && layer.schema.crs.isValid()))
        layer.layerOptions << QStringLiteral("GEOMETRY=AS_WKT");
    if (driver == QLatin1String("MapInfo File") && hasShapes(layer))
        layer.layerOptions << fittingBounds(layer);
}

/// A format may change a CRS's names and still put everything in the same place.
bool placesAlike(const QgsCoordinateReferenceSystem& given, OGRSpatialReferenceH stored,
                 const QgsPointXY& at) {
    const OgrCrs own = toOgrCrs(given);
    if (OSRIsSame(own.get(), stored) != 0)
        return true;
    // Straight from one to the other, a datum that was lost would pass for the same.
    const auto inDegrees = [&](OGRSpatialReferenceH from) -> std::optional<Point> {
        const std::unique_ptr<void, void (*)(void*)> way(
            OCTNewCoordinateTransformation(from, toOgrCrs(wgs84()).get()),
            &OCTDestroyCoordinateTransformation);
        Point place{at.x(), at.y()};
        return way && OCTTransform(way.get(), 1, &place.x, &place.y, nullptr) != 0 ? std::optional(place)
                                                                                   : std::nullopt;
    };
    const std::optional<Point> meant = inDegrees(own.get()), read = inDegrees(stored);
    constexpr double usualShiftDegrees = 3e-5;
    return meant && read && std::hypot(meant->x - read->x, meant->y - read->y) <= usualShiftDegrees;
}

bool hasHugeIntegers(const OutputLayer& layer) {
    constexpr qlonglong greatestExact = 1LL << 53;
    return std::any_of(layer.features.begin(), layer.features.end(), [](const QgsFeature& feature) {
        const QgsAttributes values = feature.attributes();
        return std::any_of(values.begin(), values.end(), [](const QVariant& value) {
            return value.userType() == QMetaType::LongLong &&
                   (value.toLongLong() > greatestExact || value.toLongLong() < -greatestExact);
        });
    });
}

} // namespace

QString driverFor(const Location& location) {
    return location.isSqlite() && !location.hasSuffix("gpkg")
               ? QStringLiteral("SQLite")
               : QgsVectorFileWriter::driverForExtension(QFileInfo(location.path).suffix());
}

bool hasShortNames(const QString& driver) {
    return driver == QLatin1String("ESRI Shapefile");
}

bool needsDegrees(const QString& driver) {
    return isAmong(driver, {"KML", "LIBKML", "GPX", "GeoJSONSeq"});
}

bool isProvenFormat(const QString& driver) {
    return needsDegrees(driver) ||
           isAmong(driver, {"GPKG", "ESRI Shapefile", "GeoJSON", "FlatGeobuf", "SQLite", "GML", "CSV", "XLSX",
                            "ODS", "MapInfo File", "DXF"});
}

void checkFormat(const OutputLayer& layer) {
    const QString& parameter = layer.location.parameter;
    const QString format = QFileInfo(layer.location.path).suffix().toUpper();
    if (!hasShapes(layer) && isAmong(layer.driver, {"FlatGeobuf", "GPX", "DXF", "DGN"}))
        throw QgsProcessingException(
            FormatText::tr("%1 is a table without geometry, which %2 cannot hold. Choose another format.")
                .arg(parameter, layer.driver));
    if (!hasPointShapes(layer) && layer.driver == QLatin1String("GPX"))
        throw QgsProcessingException(
            FormatText::tr("%1 holds polygons or lines, which GPX cannot hold. Choose KML or another format.")
                .arg(parameter));
    if (hasShapes(layer) && needsDegrees(layer.driver) && !layer.schema.crs.isValid())
        throw QgsProcessingException(
            FormatText::tr(
                "%1 is a %2 file, which holds longitudes and latitudes, and the region has no CRS. Give "
                "its CRS as ASSUME_CRS, or choose another format.")
                .arg(parameter, format));
}

void fitToFormat(OutputLayer& layer, RunLog& log) {
    const QString& driver = layer.driver;
    const QString& parameter = layer.location.parameter;
    const auto cut = [](const QString& text) { return leftBytes(text, shapefileTextBytes); };
    if (isAmong(driver, {"ESRI Shapefile", "MapInfo File"}) && changeTexts(layer, cut))
        log.warn(FormatText::tr(
                     "Some text in %1 was cut to the %2 bytes that its format holds. Write a GeoPackage "
                     "to keep it all.")
                     .arg(parameter)
                     .arg(shapefileTextBytes));
    const auto withoutControls = [](QString text) {
        static const QRegularExpression control(
            QStringLiteral("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\x{FFFE}\\x{FFFF}]"));
        return text.replace(control, QStringLiteral(" "));
    };
    if (isAmong(driver, {"KML", "LIBKML", "GPX", "GML", "XLSX", "ODS"}) &&
        changeTexts(layer, withoutControls))
        log.warn(FormatText::tr(
                     "Control characters in the text of %1, which its format does not allow, became spaces.")
                     .arg(parameter));
    if (isAmong(driver, {"MapInfo File", "KML", "LIBKML", "OpenFileGDB", "XLSX", "ODS"}) &&
        hasHugeIntegers(layer))
        log.warn(FormatText::tr("The format of %1 rounds whole numbers of 16 digits and more. Write a "
                                "GeoPackage to keep them.")
                     .arg(parameter));
    // XLSX marks each cell as text, so it needs no apostrophe.
    const bool runsFormulas = isAmong(driver, {"CSV", "ODS"});
    if (layer.remapping) {
        if (runsFormulas)
            changeTexts(layer, asPlainText);
        return;
    }
    if (runsFormulas)
        keepTextAsText(layer);
    setOptions(layer);
    if (!hasShapes(layer))
        return;
    if (isAmong(driver, {"XLSX", "ODS"}) && hasPointShapes(layer))
        addCoordinateColumns(layer);
    else if (isAmong(driver, {"XLSX", "ODS"}))
        log.warn(FormatText::tr("A spreadsheet holds no polygons or lines, so %1 has only their attributes.")
                     .arg(parameter));
    if (isAmong(driver, {"KML", "LIBKML", "GPX"}))
        nameFeatures(layer);
    if (driver == QLatin1String("GPX")) {
        const int name = layer.schema.fields.lookupField(QStringLiteral("name"));
        keepOnlyField(layer, "name", [name](const QgsFeature& feature) { return feature.attribute(name); });
        log.info(FormatText::tr("%1 holds named waypoints, without the other fields.").arg(parameter));
    } else if (driver == QLatin1String("DXF")) {
        keepOnlyField(layer, "Layer",
                      [&](const QgsFeature&) { return parameter == "OUTPUT" ? "SITES" : parameter; });
        log.warn(FormatText::tr("DXF holds neither fields nor a CRS, so %1 has only its shapes, in %2.")
                     .arg(parameter, layer.schema.crs.isValid() ? crsName(layer.schema.crs)
                                                                : FormatText::tr("the region's units")));
    }
}

QStringList lossesIn(OGRLayerH stored, const OutputLayer& layer) {
    if (!hasShapes(layer) || layer.features.isEmpty() || isAmong(layer.driver, {"CSV", "XLSX", "ODS", "DXF"}))
        return {};
    const GdalErrors errors;
    const QString& parameter = layer.location.parameter;
    OGR_L_ResetReading(stored);
    if (const OgrFeature first(OGR_L_GetNextFeature(stored));
        !first || OGR_F_GetGeometryRef(first.get()) == nullptr)
        return {FormatText::tr("The format of %1 has not kept its geometries. Write a GeoPackage instead.")
                    .arg(parameter)};
    const QgsCoordinateReferenceSystem& given = layer.schema.crs;
    OGRSpatialReferenceH kept = OGR_L_GetSpatialRef(stored);
    if (given.isValid()
            ? kept != nullptr &&
                  placesAlike(given, kept, layer.features.first().geometry().boundingBox().center())
            : !earthlyCrs(QgsOgrUtils::OGRSpatialReferenceToCrs(kept)).isValid())
        return {};
    if (kept == nullptr)
        return {FormatText::tr(
                    "The format of %1 cannot record its CRS, %2. Assign that when you open it, or write a "
                    "GeoPackage instead.")
                    .arg(parameter, crsName(given))};
    return {FormatText::tr(
                "The format of %1 cannot record the CRS, so other programs will take it for %2. Write a "
                "GeoPackage instead.")
                .arg(parameter, QByteArray(OSRGetName(kept)).startsWith("unn")
                                    ? FormatText::tr("another")
                                    : QString::fromUtf8(OSRGetName(kept)))};
}

} // namespace facilitycover::plugin
