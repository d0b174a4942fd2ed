#include "reading/source.h"

#include "reading/damage.h"
#include "reading/decoder.h"
#include "reading/file_kinds.h"
#include "reading/input_file.h"
#include "reading/layer_source.h"
#include "reading/origins.h"
#include "reading/raster_source.h"

#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>

namespace facilitycover::plugin {
namespace {

class FileSource : public Source {
public:
    /// `encoding` is the one that the file's layer has in the project.
    FileSource(const QString& parameter, const QString& name, const FileAddress& address,
               QString encoding = {})
        : Source(parameter, name, originsOf(parameter, address.path, address.layerName)), address_(address),
          encoding_(std::move(encoding)) {}

    Citation citation() const override { return {address_.text(), {}}; }

private:
    FeatureStream open(Content content, const ReadOptions& options, const RunLog& log) override {
        ReadOptions own = options;
        if (own.encoding.isEmpty() && encoding_ != QLatin1String("UTF-8") && Decoder::knows(encoding_))
            own.encoding = encoding_;
        // A VRT's sources are opened by GDAL, which checks less.
        if (kindOfFile(address_.path) == FileKind::Unknown && !QFileInfo(address_.path).isDir())
            checkFiles(origins(), log);
        return file_.emplace(address_, content, own, log).openAsOne();
    }

    FileAddress address_;
    QString encoding_;
    std::optional<InputFile> file_;
};

QVariant plainSource(const QVariant& value, const QgsProcessingContext& context) {
    QVariant source = value;
    if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>())
        source = QVariant::fromValue(value.value<QgsProcessingFeatureSourceDefinition>().source);
    else if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
        source = QVariant::fromValue(value.value<QgsProcessingOutputLayerDefinition>().sink);
    if (source.userType() == qMetaTypeId<QgsProperty>())
        source = source.value<QgsProperty>().value(context.expressionContext());
    return source;
}

bool isNarrowed(const QVariant& value) {
    const auto definition = value.value<QgsProcessingFeatureSourceDefinition>();
    return definition.selectedFeaturesOnly || definition.featureLimit >= 0 ||
           !compat::filterOf(definition).isEmpty();
}

/// Empty for a layer of the project, even one that is given by its path: it may have edits or another CRS.
std::optional<FileAddress> fileOfValue(const QVariant& value, QgsProcessingContext& context) {
    const QVariant source = plainSource(value, context);
    if (source.userType() != QMetaType::QString || isNarrowed(value))
        return std::nullopt;
    const QgsMapLayer* known = QgsProcessingUtils::mapLayerFromString(source.toString(), context, false,
                                                                      QgsProcessingUtils::LayerHint::Vector);
    const bool isProjects =
        known != nullptr && context.project() != nullptr && context.project()->mapLayer(known->id()) == known;
    return isProjects ? std::nullopt : fileAddressOf(source.toString());
}

/// QGIS shows a table's title as its header, and only the first folder of a KML, which is meant only when the
/// layer was chosen rather than its path. It cannot read every OpenStreetMap file.
std::optional<FileAddress> fileBehindLayer(const QgsVectorLayer& layer, const QString& given) {
    std::optional<FileAddress> address =
        layer.providerType() == QLatin1String("ogr") ? fileAddressOf(layer.source()) : std::nullopt;
    if (!address || layer.isModified() || layer.fields().count() != layer.dataProvider()->fields().count())
        return std::nullopt;
    const bool isTable = isTableFile(address->path) && layer.wkbType() == compat::WkbType::NoGeometry;
    const bool isWholeMap =
        QStringList{"kml", "kmz"}.contains(suffixOf(given)) && sameFile(given, address->path);
    const bool isOsm = isOsmFile(address->path) && layer.crs() == layer.dataProvider()->crs();
    return isTable || isWholeMap || isOsm ? address : std::nullopt;
}

std::unique_ptr<Source> sourceOfValue(const QgsProcessingParameterDefinition& definition,
                                      const QVariant& value, QgsProcessingContext& context) {
    const QString parameter = definition.name();
    if (const std::optional<FileAddress> address = fileOfValue(value, context)) {
        // As Processing names a layer that it loads.
        const QString name =
            QFileInfo(address->member.isEmpty() ? address->path : address->member).baseName();
        return std::make_unique<FileSource>(parameter, name, *address);
    }
    const QVariant source = plainSource(value, context);
    QgsVectorLayer* layer = QgsProcessingParameters::parameterAsVectorLayer(&definition, source, context);
    // QGIS itself would carry on without an optional layer that it cannot open.
    if (layer == nullptr || !layer->isValid())
        throw QgsProcessingException(
            LayerSource::tr("Could not load source layer for %1: %2 not found.")
                .arg(parameter, layer != nullptr ? layer->name() : source.toString()));
    if (const auto address = isNarrowed(value) ? std::nullopt : fileBehindLayer(*layer, source.toString()))
        return std::make_unique<FileSource>(parameter, layer->name(), *address,
                                            layer->dataProvider()->encoding());
    return std::make_unique<LayerSource>(
        parameter, *layer, value.value<QgsProcessingFeatureSourceDefinition>(), context.project());
}

template <class Work>
auto inNameOf(const QString& parameter, const Work& work) {
    try {
        return work();
    } catch (const QgsProcessingException& error) {
        throw QgsProcessingException(parameter + QStringLiteral(": ") + error.what());
    }
}

} // namespace

FeatureStream Source::features(Content content, const ReadOptions& options, const RunLog& log) {
    FeatureStream stream = inNameOf(parameter_, [&] { return open(content, options, log); });
    stream.name = name_;
    stream.next = [this, next = std::move(stream.next)](QgsFeature& feature) {
        return inNameOf(parameter_, [&] { return next(feature); });
    };
    return stream;
}

bool SourceParameter::checkValueIsAcceptable(const QVariant& value, QgsProcessingContext* context) const {
    return (context != nullptr && fileOfValue(value, *context)) ||
           QgsProcessingParameterFeatureSource::checkValueIsAcceptable(value, context);
}

bool isSource(const QgsProcessingParameterDefinition& definition) {
    return definition.type() == SourceParameter::typeName() ||
           definition.type() == RasterParameter::typeName();
}

Sources takeSources(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                    QgsProcessingContext& context) {
    Sources sources;
    for (const QgsProcessingParameterDefinition* definition : algorithm.parameterDefinitions()) {
        if (!isSource(*definition))
            continue;
        const QVariant value = parameters.value(definition->name());
        const QVariant plain = plainSource(value, context);
        if (compat::isBlank(plain) && (definition->flags() & compat::optionalFlag))
            continue;
        sources.emplace(definition->name(), definition->type() == RasterParameter::typeName()
                                                ? RasterSource::of(*definition, plain, context)
                                                : sourceOfValue(*definition, value, context));
    }
    return sources;
}

std::vector<Location> originsOf(const Sources& sources) {
    std::vector<Location> origins;
    for (const auto& [parameter, source] : sources)
        origins.insert(origins.end(), source->origins().begin(), source->origins().end());
    return origins;
}

} // namespace facilitycover::plugin
