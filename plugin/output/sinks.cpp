#include "output/sinks.h"

#include "output/destinations.h"
#include "support/gdal_support.h"

#include <qgsvectorfilewriter.h>
#include <qgsvectorlayer.h>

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

/// The names of the file's layers, in order.
QStringList layersIn(const QString& path) {
    const GdalErrors errors;
    return layerNamesOf(openVector(path).get());
}

/// Adapts a destination to a table without geometry. Returns whether it is the lone table of a shapefile.
bool fitTable(Location& location) {
    if (location.hasSuffix("fgb"))
        throw QgsProcessingException(
            Sinks::tr("%1 is a table without geometry, which FlatGeobuf cannot hold. Choose "
                      "another format.")
                .arg(location.parameter));
    // GDAL finds such a table only by its name.
    if (location.hasSuffix("sqlite") && location.layer.isEmpty())
        location.layer = QFileInfo(location.path).completeBaseName();
    if (location.hasSuffix("dbf") && QFileInfo::exists(location.path.chopped(3) + QStringLiteral("shp")))
        throw QgsProcessingException(
            Sinks::tr("%1 would overwrite %2, which is part of a shapefile. Choose another name.")
                .arg(location.parameter, location.name()));
    if (!location.hasSuffix("shp") && !location.hasSuffix("dbf"))
        return false;
    location.path = location.path.chopped(3) + QStringLiteral("dbf");
    return true;
}

} // namespace

Sinks::Sinks(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
             QgsProcessingContext& context, const QString& reportPath, const std::vector<Location>& inputs,
             RunLog& log)
    : algorithm_(algorithm), parameters_(parameters), context_(context), log_(log) {
    for (const LayerRole role : {LayerRole::Sites, LayerRole::Buffers, LayerRole::Zones, LayerRole::Worst,
                                 LayerRole::Gaps, LayerRole::Summary}) {
        const QString name =
            role == LayerRole::Sites ? QStringLiteral("OUTPUT") : Table::nameOf(role).toUpper();
        const QgsProcessingParameterDefinition* definition = algorithm.parameterDefinition(name);
        const QString text = definition ? destinationText(*definition, parameters.value(name), context) : "";
        if (!text.isEmpty())
            outputs_.push_back({role, locationOfDestination(name, text),
                                parameters.value(name).value<QgsProcessingOutputLayerDefinition>()});
    }
    std::vector<Location> locations;
    for (Output& output : outputs_) {
        const auto users = std::count_if(outputs_.begin(), outputs_.end(), [&](const Output& other) {
            return sameFile(output.location.path, other.location.path);
        });
        chooseLayer(output, users > 1);
        locations.push_back(output.location);
    }
    locations.push_back({"REPORT", reportPath});
    checkDestinations(locations, inputs);

    for (Output& output : outputs_) {
        Location& location = output.location;
        if (!(location.isSqlite() || location.hasSuffix("gdb")) || !location.layer.isEmpty() ||
            output.appends)
            continue;
        const QString own = QFileInfo(location.path).completeBaseName();
        if (const QStringList others = foreignLayersOf(location.path, own); !others.isEmpty()) {
            location.layer = own;
            log.warn(tr("%1 holds other layers (%2). They are kept, and %3 is written beside them as \"%4\".")
                         .arg(location.name(), others.join(QLatin1String(", ")), location.parameter, own));
        }
    }
}

void Sinks::chooseLayer(Output& output, bool sharesFile) const {
    Location& location = output.location;
    output.appends = output.definition.useRemapping() && location.isOnServer();
    if (location.path.isEmpty())
        return;
    const bool loneTable = output.role == LayerRole::Summary && fitTable(location);
    output.driver = location.isSqlite() && !location.hasSuffix("gpkg")
                        ? QStringLiteral("SQLite")
                        : QgsVectorFileWriter::driverForExtension(QFileInfo(location.path).suffix());
    if (location.layer.isEmpty() && location.isSqlite())
        location.layer = output.definition.createOptions.value("layerName").toString();
    const bool ownName = location.layer.isEmpty() && sharesFile && location.hasSuffix("gpkg");
    if (!output.definition.useRemapping()) {
        if (ownName &&
            foreignLayersOf(location.path).contains(Table::nameOf(output.role), Qt::CaseInsensitive))
            throw QgsProcessingException(
                tr("%1 would replace the layer \"%2\" of %3, which is no result of a run. Name "
                   "a layer with |layername=, or choose another file.")
                    .arg(location.parameter, Table::nameOf(output.role), location.name()));
        if (location.layer.isEmpty() && !loneTable)
            location.path = pathAsWritten(location.path);
        location.layer = ownName ? Table::nameOf(output.role) : location.layer;
        return;
    }
    const QStringList layers = layersIn(location.path);
    const auto isForAnOutput = [&](const Output& any) { return layers.contains(Table::nameOf(any.role)); };
    if (ownName)
        location.layer = layers.size() == 1 && std::none_of(outputs_.begin(), outputs_.end(), isForAnOutput)
                             ? layers.first()
                             : Table::nameOf(output.role);
    if (location.layer.isEmpty() && layers.size() > 1)
        throw QgsProcessingException(
            tr("%1 is to be added to %2, which has several layers. Name one with |layername=.")
                .arg(location.parameter, location.name()));
    output.appends =
        location.layer.isEmpty() ? !layers.isEmpty() : layers.contains(location.layer, Qt::CaseInsensitive);
    if (!output.appends && !ownName)
        throw QgsProcessingException(
            tr("%1 is to be added to a layer of %2, and there is no such layer. Choose "
               "another, or write a new one.")
                .arg(location.parameter, location.name()));
}

bool Sinks::wants(LayerRole role) const {
    return std::any_of(outputs_.begin(), outputs_.end(), [&](const Output& out) { return out.role == role; });
}

void Sinks::write(const std::vector<Outcome>& outcomes, const Settings& settings, Delivery& delivery) {
    for (Output& output : outputs_) {
        if (output.role == LayerRole::Gaps && !settings.maxDistance) {
            log_.info(tr("No gaps are written, because no distance (MAX_DISTANCE) was given."));
            continue;
        }
        const Location& location = output.location;
        const OutputLayer layer = layerOf(output, outcomes, settings);
        output.id =
            location.path.isEmpty() && !location.isOnServer() ? writeTemporary(layer) : delivery.add(layer);
        if (!location.provider.isEmpty())
            output.id = QgsProcessingUtils::encodeProviderKeyAndUri(location.provider, location.uri);
    }
}

OutputLayer Sinks::layerOf(const Output& output, const std::vector<Outcome>& outcomes,
                           const Settings& settings) const {
    const Location& location = output.location;
    const LayerSetting& setting = *outcomes.front().job.setting;
    const bool shapefile = location.hasSuffix("shp") || location.hasSuffix("dbf");
    const bool spreadsheet = location.hasSuffix("csv") || location.hasSuffix("ods");
    // A mapping names the fields as the algorithm does.
    Table table(output.role, settings, setting.copiedFields, {false, shapefile && !output.appends});
    OutputLayer layer;
    layer.location = location;
    layer.driver = output.driver;
    layer.schema = {table.fields(), table.geometryType(),
                    output.role == LayerRole::Summary ? QgsCoordinateReferenceSystem()
                                                      : setting.output.crs()};
    // The system's encoding may not hold the copied text.
    layer.encoding = output.definition.createOptions.value("fileEncoding", "UTF-8").toString();
    if (output.appends)
        layer.remapping = output.definition.remappingDefinition();

    bool textWasCut = false;
    for (const Outcome& outcome : outcomes) {
        table.write(outcome, [&](QgsFeature& feature) {
            log_.throwIfCancelled();
            if (spreadsheet)
                keepTextAsText(feature);
            if (shapefile && cutTextForShapefile(feature))
                textWasCut = true;
            layer.features << feature;
        });
    }
    if (textWasCut)
        log_.warn(tr("Some text in %1 was cut to the %2 bytes that a shapefile holds. Write a GeoPackage to "
                     "keep it all.")
                      .arg(location.parameter)
                      .arg(Table::shapefileTextBytes));
    if (output.role == LayerRole::Summary)
        return layer;
    // A CSV file keeps no geometry unless it is told to, and only points on the ground have lon and lat.
    const QgsCoordinateReferenceSystem& crs = layer.schema.crs;
    if (location.hasSuffix("csv") && !(table.geometryType() == compat::WkbType::Point && crs.isValid()))
        layer.layerOptions << QStringLiteral("GEOMETRY=AS_WKT");
    if (location.provider == QLatin1String("postgres") && !output.appends && crs.isValid() &&
        crs.postgisSrid() <= 0)
        log_.warn(
            tr("PostGIS has no code for the CRS of %1, so the table has none. Set OUTPUT_CRS to one that it "
               "knows.")
                .arg(location.parameter));
    if (location.hasSuffix("geojson") && !crs.authid().startsWith(QLatin1String("EPSG:")) &&
        !crs.isGeographic())
        log_.warn(
            tr("GeoJSON cannot record the CRS of %1, so other programs will take it for WGS 84. Write a "
               "GeoPackage instead.")
                .arg(location.parameter));
    return layer;
}

QString Sinks::writeTemporary(OutputLayer layer) {
    const QString& parameter = layer.location.parameter;
    QString id;
    const std::unique_ptr<QgsFeatureSink> sink(QgsProcessingParameters::parameterAsSink(
        algorithm_.parameterDefinition(parameter), parameters_.value(parameter), layer.schema.fields,
        layer.schema.geometryType, layer.schema.crs, context_, id));
    if (!sink || !sink->addFeatures(layer.features, QgsFeatureSink::FastInsert))
        throw QgsProcessingException(tr("%1 could not be written in full to a temporary layer. %2")
                                         .arg(parameter, sink ? sink->lastError() : ""));
    // A temporary layer takes its CRS from a URL, which loses a custom one and turns none into WGS 84.
    if (QgsMapLayer* temporary = context_.temporaryLayerStore()->mapLayer(id))
        temporary->setCrs(layer.schema.crs);
    return id;
}

QVariantMap Sinks::present(const Settings& settings, const std::function<QString(LayerRole)>& caption) {
    QVariantMap ids;
    for (Output& output : outputs_) {
        if (output.id.isEmpty())
            continue;
        // As in QGIS's own algorithms, a script gets a table that was added to as a layer.
        if (const Location& table = output.location; output.appends && !table.provider.isEmpty())
            if (auto layer = std::make_unique<QgsVectorLayer>(table.uri, table.name(), table.provider);
                layer->isValid())
                output.id = context_.temporaryLayerStore()->addMapLayer(layer.release())->id();
        const QString& parameter = output.location.parameter;
        const QString& name = output.definition.destinationName;
        if (output.definition.destinationProject != nullptr && !context_.willLoadLayerOnCompletion(output.id))
            context_.addLayerToLoadOnCompletion(
                output.id,
                {name.isEmpty() ? algorithm_.parameterDefinition(parameter)->description() : name,
                 output.definition.destinationProject, parameter, QgsProcessingUtils::LayerHint::Vector});
        presentLayer(context_, output.id, output.role, caption(output.role),
                     settings.question == Question::Compare ? Covers::PerCount : Covers::One);
        ids.insert(parameter, output.id);
    }
    return ids;
}

} // namespace facilitycover::plugin
