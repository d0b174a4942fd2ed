#include "output/sinks.h"

#include "output/destinations.h"
#include "output/formats.h"
#include "solving/degrees.h"
#include "support/crs_choice.h"

#include <qgsvectorlayer.h>

#include <QFileInfo>

#include <cpl_vsi.h>

#include <algorithm>
#include <utility>

namespace facilitycover::plugin {
namespace {

/// A map of more is slow to make and to draw, and shows no more than the raster does.
constexpr std::size_t mostCellsShown = 250000;
/// What a row for a cell takes until it is written, as measured.
constexpr double bytesForCellRow = 600;
constexpr int rowsAtOnce = 1000;

/// The names of the file's layers, in order.
QStringList layersIn(const QString& path) {
    const GdalErrors errors;
    return layerNamesOf(openVector(path).get());
}

/// Adapts a destination to a table without geometry. Returns whether it is the lone table of a shapefile.
bool fitTable(Location& location) {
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

Sinks::Sinks(const QgsProcessingAlgorithm& algorithm, const std::vector<LayerKind>& kinds,
             const Question& question, const Settings& settings, const QVariantMap& parameters,
             QgsProcessingContext& context, const QString& reportPath, const std::vector<Location>& inputs,
             RunLog& log)
    : algorithm_(algorithm), question_(question), settings_(settings), parameters_(parameters),
      context_(context), log_(log) {
    for (const LayerKind& kind : kinds) {
        const QString& name = kind.parameter;
        const QString text =
            destinationText(*algorithm.parameterDefinition(name), parameters.value(name), context);
        if (!text.isEmpty())
            outputs_.push_back({kind, locationOfDestination(name, text),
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
        if (!location.isDatabaseFile() || !location.layer.isEmpty() || output.appends)
            continue;
        const QString own = ownLayerOf(location.path);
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
    if (!location.layer.isEmpty() && !location.isDatabaseFile() && !output.definition.useRemapping())
        throw QgsProcessingException(
            tr("%1 names a layer of %2, which would be rewritten whole. Only a GeoPackage, an SQLite file or "
               "a file "
               "geodatabase can take a layer: choose one of those, or a file of its own.")
                .arg(location.parameter, location.name()));
    const bool loneTable = output.kind.isSummary() && fitTable(location);
    output.driver = driverFor(location);
    if (location.layer.isEmpty() && location.isSqlite())
        location.layer = output.definition.createOptions.value("layerName").toString();
    const bool ownName = location.layer.isEmpty() && sharesFile && location.hasSuffix("gpkg");
    if (!output.definition.useRemapping()) {
        if (ownName && foreignLayersOf(location.path).contains(output.kind.name, Qt::CaseInsensitive))
            throw QgsProcessingException(
                tr("%1 would replace the layer \"%2\" of %3, which is no result of a run. Name "
                   "a layer with |layername=, or choose another file.")
                    .arg(location.parameter, output.kind.name, location.name()));
        if (location.layer.isEmpty() && !loneTable)
            location.path = pathAsWritten(location.path);
        location.layer = ownName ? output.kind.name : location.layer;
        return;
    }
    const QStringList layers = layersIn(location.path);
    const auto isForAnOutput = [&](const Output& any) { return layers.contains(any.kind.name); };
    if (ownName)
        location.layer = layers.size() == 1 && std::none_of(outputs_.begin(), outputs_.end(), isForAnOutput)
                             ? layers.first()
                             : output.kind.name;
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

QString Sinks::reasonToSkip(const LayerKind& kind) const {
    if (kind.canBeFilled(settings_.roads != nullptr, settings_.demand.has_value()))
        return question_.reasonToSkip(kind.name);
    return tr("%1 is not written, because the run has no %2.")
        .arg(kind.parameter, kind.needs == LayerKind::Needs::Roads ? "ROADS" : "DEMAND");
}

QStringList Sinks::wanted() const {
    QStringList names;
    for (const Output& output : outputs_) {
        if (!output.isGivenUp)
            names << output.kind.name;
    }
    return names;
}

void Sinks::checkFormats(const LayerSetting& setting) const {
    for (const Output& output : outputs_) {
        if (output.driver.isEmpty() || output.appends || !reasonToSkip(output.kind).isEmpty())
            continue;
        const OutputLayer layer = emptyLayerOf(output, setting);
        checkFormat(layer);
        if (!isProvenFormat(layer.driver))
            tryOut(layer);
    }
}

void Sinks::checkSizes(const LayerSetting& setting) {
    const std::size_t cells = setting.siteRules.demandIsRaster ? setting.siteRules.demand->size() : 0;
    const auto memory = static_cast<double>(CPLGetUsablePhysicalRAM());
    double bytes = 0;
    for (Output& output : outputs_) {
        const Location& location = output.location;
        if (output.kind.needs != LayerKind::Needs::Demand)
            continue;
        // A script or a model that asks for a temporary layer goes on to use it.
        output.isGivenUp = cells > mostCellsShown && location.isTemporary() &&
                           output.definition.destinationProject != nullptr;
        if (output.isGivenUp) {
            log_.warn(
                tr("%1 is not made as a temporary layer, since it would have a row for each of up to %L2 "
                   "cells. To have it, save it to a file.")
                    .arg(location.parameter)
                    .arg(cells));
            continue;
        }
        bytes += bytesForCellRow * static_cast<double>(cells) * question_.coversInRegion();
        if (memory > 0 && bytes > memory)
            throw QgsProcessingException(tr("%1 would have rows for up to %L2 cells, and those do not fit "
                                            "the memory. Skip that output, "
                                            "or give a smaller region.")
                                             .arg(location.parameter)
                                             .arg(cells));
    }
}

/// Writes two made-up rows to a temporary file.
void Sinks::tryOut(OutputLayer layer) const {
    QgsFeature sample(layer.schema.fields);
    if (layer.schema.geometryType != compat::WkbType::NoGeometry)
        sample.setGeometry(QgsGeometry::fromWkt(layer.schema.geometryType == compat::WkbType::Point
                                                    ? "POINT(1 1)"
                                                : layer.schema.geometryType == compat::WkbType::LineString
                                                    ? "LINESTRING(0 0,1 1)"
                                                    : "MULTIPOLYGON(((0 0,1 0,1 1,0 0)))"));
    layer.features << sample;
    // Some formats need an extent.
    QgsGeometry second = sample.geometry();
    second.translate(1, 1);
    sample.setGeometry(second);
    layer.features << sample;
    const QTemporaryDir folder;
    const Location place = layer.location;
    layer.location.path = folder.filePath(QFileInfo(place.path).fileName());
    QgsProcessingFeedback silent(false);
    RunLog unheard(silent);
    try {
        fitToFormat(layer, unheard);
        if (folder.isValid())
            fileTarget(layer.location, context_, unheard)->write(layer);
    } catch (const QgsProcessingException& error) {
        throw QgsProcessingException(
            tr("The format %1 cannot hold %2, so choose another. A trial ended thus: %3")
                .arg(layer.driver, place.parameter,
                     error.what().replace(layer.location.name(), place.name())));
    }
}

void Sinks::write(const std::vector<Outcome>& outcomes, Delivery& delivery) {
    // The last part of the bar is for the report and the delivery.
    const double part = 1 / (static_cast<double>(outputs_.size()) + 1);
    double done = 0;
    for (Output& output : outputs_) {
        const double from = std::exchange(done, done + part);
        log_.startWriting(from, done);
        const Location& location = output.location;
        const bool isTemporary = location.isTemporary();
        if (output.isGivenUp)
            continue;
        if (const QString reason = reasonToSkip(output.kind); !reason.isEmpty()) {
            // A dialog asks for the layers of roads and demand in case there are any.
            if (!isTemporary || output.kind.needs == LayerKind::Needs::Nothing)
                log_.info(reason);
            continue;
        }
        const OutputLayer layer = layerOf(output, outcomes);
        output.id = isTemporary ? writeTemporary(layer) : delivery.add(layer);
        if (!location.provider.isEmpty())
            output.id = QgsProcessingUtils::encodeProviderKeyAndUri(location.provider, location.uri);
    }
    log_.startWriting(done, 1);
}

Table Sinks::tableOf(const Output& output, const LayerSetting& setting) const {
    // A mapping names the fields as the algorithm does.
    return {output.kind,
            question_,
            settings_,
            setting.copiedFields,
            {false, hasShortNames(output.driver) && !output.appends,
             output.driver == QLatin1String("CSV") && !output.appends && !output.kind.isSummary()}};
}

OutputLayer Sinks::emptyLayerOf(const Output& output, const LayerSetting& setting) const {
    OutputLayer layer;
    layer.location = output.location;
    layer.driver = output.driver;
    layer.schema = tableOf(output, setting).schema(setting.output.crs());
    layer.rowName = output.kind.rowName;
    layer.idField = output.kind.idField;
    layer.hasLonLat = output.kind.hasLonLat();
    // The system's encoding may not hold the copied text.
    layer.encoding = output.definition.createOptions.value("fileEncoding", "UTF-8").toString();
    if (output.appends)
        layer.remapping = output.definition.remappingDefinition();
    return layer;
}

OutputLayer Sinks::layerOf(const Output& output, const std::vector<Outcome>& outcomes) const {
    const Location& location = output.location;
    const LayerSetting& setting = *outcomes.front().job.setting;
    OutputLayer layer = emptyLayerOf(output, setting);
    Table table = tableOf(output, setting);
    for (const Outcome& outcome : outcomes) {
        table.write(outcome, [&](QgsFeature& feature) {
            log_.throwIfCancelled();
            layer.features << feature;
        });
    }
    QgsCoordinateReferenceSystem& crs = layer.schema.crs;
    if (needsDegrees(layer.driver) && crs.isValid() && !output.appends)
        moveToDegrees(layer.features, std::exchange(crs, wgs84()), layer.hasLonLat, settings_, log_);
    if (!layer.driver.isEmpty())
        fitToFormat(layer, log_);
    if (location.provider == QLatin1String("postgres") && !output.appends && crs.isValid() &&
        crs.postgisSrid() <= 0)
        log_.warn(
            tr("PostGIS has no code for the CRS of %1, so the table has none. Set OUTPUT_CRS to one that it "
               "knows.")
                .arg(location.parameter));
    return layer;
}

QString Sinks::writeTemporary(const OutputLayer& layer) {
    const QString& parameter = layer.location.parameter;
    QString id;
    const std::unique_ptr<QgsFeatureSink> sink(QgsProcessingParameters::parameterAsSink(
        algorithm_.parameterDefinition(parameter), parameters_.value(parameter), layer.schema.fields,
        layer.schema.geometryType, layer.schema.crs, context_, id));
    bool isWritten = sink != nullptr;
    for (int first = 0; isWritten && first < layer.features.size(); first += rowsAtOnce) {
        log_.showWriting(static_cast<double>(first) / static_cast<double>(layer.features.size()));
        QgsFeatureList rows = layer.features.mid(first, rowsAtOnce);
        isWritten = sink->addFeatures(rows, QgsFeatureSink::FastInsert);
    }
    if (!isWritten)
        throw QgsProcessingException(tr("%1 could not be written in full to a temporary layer. %2")
                                         .arg(parameter, sink ? sink->lastError() : ""));
    // A temporary layer takes its CRS from a URL, which loses a custom one and turns none into WGS 84.
    if (QgsMapLayer* temporary = context_.temporaryLayerStore()->mapLayer(id))
        temporary->setCrs(layer.schema.crs);
    return id;
}

QVariantMap Sinks::present(const std::function<QString(const LayerKind&)>& caption) {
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
        presentLayer(context_, output.id, output.kind.role, caption(output.kind),
                     output.kind.regionRows ? Covers::One : question_.covers());
        ids.insert(parameter, output.id);
    }
    return ids;
}

} // namespace facilitycover::plugin
