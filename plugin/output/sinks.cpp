#include "output/sinks.h"

#include "gdal_support.h"
#include "input/crs_choice.h"

#include <qgsexception.h>
#include <qgsvectorfilewriter.h>
#include <qgsvectorlayer.h>

#include <QDir>
#include <QFileInfo>
#include <QRegularExpression>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

/// Returns whether any text was longer than a shapefile holds.
bool cutTextForShapefile(QgsFeature& feature) {
    bool cut = false;
    for (int column = 0; column < feature.attributes().size(); ++column) {
        const QString text = feature.attribute(column).toString();
        if (const QString kept = leftBytes(text, Table::shapefileTextBytes); kept != text) {
            feature.setAttribute(column, kept);
            cut = true;
        }
    }
    return cut;
}

/// A spreadsheet would run text that starts like a formula.
void keepTextAsText(QgsFeature& feature) {
    static const QRegularExpression formula(QStringLiteral("^([-=+@\\t\\r]|of:=)"));
    for (int column = 0; column < feature.attributes().size(); ++column) {
        const QVariant value = feature.attribute(column);
        bool isNumber = false;
        value.toDouble(&isNumber);
        if (value.userType() == QMetaType::QString && !isNumber && formula.match(value.toString()).hasMatch())
            feature.setAttribute(column, QString('\'' + value.toString()));
    }
}

/// QGIS does not report a disk that fills up while a file is closed, so the file is read back.
bool holdsAllFeatures(const Location& file, qint64 written) {
    const QStringList readable{"gpkg",   "shp", "dbf", "geojson", "geojsonl", "fgb",
                               "sqlite", "gml", "kml", "csv",     "xlsx",     "ods"};
    if (written == 0 || !readable.contains(QFileInfo(file.path).suffix(), Qt::CaseInsensitive))
        return true;
    const GdalErrors errors;
    const GdalDataset dataset(
        GDALOpenEx(qUtf8Printable(file.path), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
    if (!dataset)
        return false;
    OGRLayerH layer = file.layer.isEmpty()
                          ? GDALDatasetGetLayer(dataset.get(), 0)
                          : GDALDatasetGetLayerByName(dataset.get(), qUtf8Printable(file.layer));
    qint64 found = 0;
    while (layer != nullptr && OgrFeature(OGR_L_GetNextFeature(layer)))
        ++found;
    return found >= written && errors.first().isEmpty();
}

} // namespace

Sinks::Sinks(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
             QgsProcessingContext& context)
    : algorithm_(algorithm), parameters_(parameters), context_(context) {
    for (const LayerRole role : {LayerRole::Sites, LayerRole::Buffers, LayerRole::Zones, LayerRole::Worst,
                                 LayerRole::Gaps, LayerRole::Summary}) {
        const QString name =
            role == LayerRole::Sites ? QStringLiteral("OUTPUT") : Table::nameOf(role).toUpper();
        const QgsProcessingParameterDefinition* definition = algorithm.parameterDefinition(name);
        const QString text = definition ? destinationText(*definition, parameters.value(name), context) : "";
        if (!text.isEmpty())
            outputs_.push_back({role, locationOfDestination(name, text)});
    }
    for (Output& output : outputs_) {
        // Of a shapefile without geometry only the table is written.
        if (output.role == LayerRole::Summary && output.location.hasSuffix("shp"))
            output.location.path = output.location.path.chopped(3) + QStringLiteral("dbf");
        const auto users = std::count_if(outputs_.begin(), outputs_.end(), [&](const Output& other) {
            return sameFile(output.location.path, other.location.path);
        });
        output.sharesFile = users > 1 && output.location.layer.isEmpty() && output.location.hasSuffix("gpkg");
        if (output.sharesFile)
            output.location.layer = Table::nameOf(output.role);
    }
}

bool Sinks::wants(LayerRole role) const {
    return std::any_of(outputs_.begin(), outputs_.end(), [&](const Output& out) { return out.role == role; });
}

std::vector<Location> Sinks::locations() const {
    std::vector<Location> locations;
    locations.reserve(outputs_.size());
    for (const Output& output : outputs_)
        locations.push_back(output.location);
    return locations;
}

QVariantMap Sinks::write(const std::vector<Outcome>& outcomes, const Settings& settings,
                         const std::function<QString(LayerRole)>& caption, RunLog& log) {
    QVariantMap ids;
    for (const Output& output : outputs_) {
        if (output.role == LayerRole::Gaps && !settings.maxDistance) {
            log.info(tr("No gaps are written, because no distance (MAX_DISTANCE) was given."));
            continue;
        }
        const QString id = write(output, outcomes, settings, log);
        presentLayer(context_, id, output.role, caption(output.role),
                     settings.question == Question::Compare ? Covers::PerCount : Covers::One);
        ids.insert(output.location.parameter, id);
    }
    return ids;
}

QString Sinks::write(const Output& output, const std::vector<Outcome>& outcomes, const Settings& settings,
                     RunLog& log) {
    const Location& location = output.location;
    const LayerSetting& setting = *outcomes.front().job.setting;
    const QgsCoordinateReferenceSystem crs =
        output.role == LayerRole::Summary ? QgsCoordinateReferenceSystem() : setting.output.crs();
    const bool shapefile = location.hasSuffix("shp") || location.hasSuffix("dbf");
    Table table(output.role, settings, setting.copiedFields, {false, shapefile});
    const bool spreadsheet = location.hasSuffix("csv") || location.hasSuffix("ods");
    const auto shortLayer = [&](const QString& cause) {
        return QgsProcessingException(
            tr("%1 could not be written in full to %2. Check that there is room, and that no other program "
               "has it open. %3")
                .arg(location.parameter, QDir::toNativeSeparators(location.path), cause));
    };

    QString id;
    std::unique_ptr<QgsFeatureSink> sink = open(output, table, crs, id);
    const Location file = location.path.isEmpty() ? location : locationOfSource(location.parameter, id);
    bool textWasCut = false;
    try {
        qint64 written = 0;
        for (const Outcome& outcome : outcomes) {
            table.write(outcome, [&](QgsFeature& feature) {
                log.throwIfCancelled();
                if (spreadsheet)
                    keepTextAsText(feature);
                if (shapefile && cutTextForShapefile(feature))
                    textWasCut = true;
                if (!sink->addFeature(feature, QgsFeatureSink::FastInsert))
                    throw shortLayer(sink->lastError());
                ++written;
            });
        }
        if (!sink->flushBuffer())
            throw shortLayer(sink->lastError());
        sink.reset();
        if (!holdsAllFeatures(file, written))
            throw shortLayer({});
    } catch (...) {
        sink.reset();
        if (sameFile(file.path, location.path))
            discardLayer(file.path, file.layer);
        throw;
    }

    // A temporary layer takes its CRS from a URL, which loses a custom one and turns none into WGS 84.
    if (QgsMapLayer* temporary = context_.temporaryLayerStore()->mapLayer(id);
        temporary && file.path.isEmpty())
        temporary->setCrs(crs);
    if (textWasCut)
        log.warn(tr("Some text in %1 was cut to the %2 bytes that a shapefile holds. Write a GeoPackage to "
                    "keep it all.")
                     .arg(location.parameter)
                     .arg(Table::shapefileTextBytes));
    if (location.hasSuffix("geojson") && output.role != LayerRole::Summary &&
        !crs.authid().startsWith(QLatin1String("EPSG:")) && !crs.isGeographic())
        log.warn(tr("GeoJSON cannot record the CRS of %1, so other programs will take it for WGS 84. Write a "
                    "GeoPackage instead.")
                     .arg(location.parameter));
    return id;
}

std::unique_ptr<QgsFeatureSink> Sinks::open(const Output& output, const Table& table,
                                            const QgsCoordinateReferenceSystem& crs, QString& id) {
    const Location& location = output.location;
    const QVariant value = parameters_.value(location.parameter);
    const QgsProcessingParameterDefinition* definition = algorithm_.parameterDefinition(location.parameter);
    const bool loneTable = output.role == LayerRole::Summary && location.hasSuffix("dbf");
    if (!output.sharesFile && !loneTable) {
        // A CSV file keeps no geometry unless it is told to, and only points on the ground have lon and lat.
        const bool points = output.role == LayerRole::Sites || output.role == LayerRole::Worst;
        QStringList layerOptions;
        if (location.hasSuffix("csv") && output.role != LayerRole::Summary && !(points && crs.isValid()))
            layerOptions << QStringLiteral("GEOMETRY=AS_WKT");
        // The system's encoding may not hold the copied text.
        std::unique_ptr<QgsFeatureSink> sink(QgsProcessingParameters::parameterAsSink(
            definition, value, table.fields(), table.geometryType(), crs, context_, id, {},
            {{"fileEncoding", "UTF-8"}}, {}, layerOptions));
        if (!sink)
            throw QgsProcessingException(
                tr("Could not create destination layer for %1.").arg(location.parameter));
        return sink;
    }

    QgsVectorFileWriter::SaveVectorOptions options;
    options.driverName = loneTable ? QStringLiteral("ESRI Shapefile") : QStringLiteral("GPKG");
    options.layerName = location.layer;
    options.fileEncoding = QStringLiteral("UTF-8");
    if (!loneTable && QFileInfo(location.path).size() > 0)
        options.actionOnExistingFile = QgsVectorFileWriter::CreateOrOverwriteLayer;
    std::unique_ptr<QgsVectorFileWriter> writer(QgsVectorFileWriter::create(
        loneTable ? location.path.chopped(3) + QStringLiteral("shp") : location.path, table.fields(),
        table.geometryType(), crs, context_.transformContext(), options));
    if (writer->hasError() != QgsVectorFileWriter::NoError)
        throw QgsProcessingException(
            tr("Could not create layer %1: %2").arg(location.path, writer->errorMessage()));
    id = loneTable ? location.path : location.path + QStringLiteral("|layername=") + location.layer;
    if (QgsProject* project = value.value<QgsProcessingOutputLayerDefinition>().destinationProject)
        context_.addLayerToLoadOnCompletion(id, {definition->description(), project, location.parameter});
    return writer;
}

} // namespace facilitycover::plugin
