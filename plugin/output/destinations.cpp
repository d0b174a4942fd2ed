#include "output/destinations.h"

#include "input/parameter_values.h"
#include "input/shapefile.h"

#include <qgsdatasourceuri.h>
#include <qgsexception.h>
#include <qgsproviderregistry.h>
#include <qgsvectorfilewriter.h>
#include <qgsvectorlayer.h>

#include <QCoreApplication>
#include <QDir>
#include <QFileInfo>
#include <QRegularExpression>

namespace facilitycover::plugin {
namespace {

struct DestinationText {
    Q_DECLARE_TR_FUNCTIONS(Destinations)
};

/// A file such as a table written as .dbf replaces a part of the shapefile of that name.
QString datasetOf(const Location& location) {
    const bool shapefile =
        QStringList{"shp", "shx", "dbf", "prj", "cpg"}.contains(QFileInfo(location.path).suffix().toLower());
    return shapefile ? location.path.chopped(3) + QStringLiteral("shp") : location.path;
}

QString tableOf(const QgsDataSourceUri& uri) {
    if (uri.table().isEmpty())
        return {};
    const QFileInfo file(uri.database());
    const QString schema = uri.schema() == QLatin1String("public") ? QString() : uri.schema();
    return QStringList{uri.service(), uri.host(), file.isFile() ? file.canonicalFilePath() : uri.database(),
                       schema, uri.table().toLower()}
        .join('|');
}

bool overlap(const Location& a, const Location& b) {
    if (!a.table.isEmpty() && a.table == b.table)
        return true;
    if (!sameFile(a.path, b.path) && !sameFile(datasetOf(a), datasetOf(b)))
        return false;
    return a.layer.isEmpty() || b.layer.isEmpty() || a.layer.compare(b.layer, Qt::CaseInsensitive) == 0;
}

QString nameOf(const Location& location) {
    return location.path.isEmpty() ? location.table.section('|', -1)
                                   : QDir::toNativeSeparators(location.path);
}

void checkWritable(const Location& output) {
    if (output.path.startsWith(QLatin1String("/vsi")))
        return;
    const QFileInfo file(output.path);
    const QFileInfo folder(file.absolutePath());
    QString cause;
    if (!folder.isDir())
        cause = DestinationText::tr("its folder does not exist");
    else if (file.isDir() && !output.hasSuffix("gdb"))
        cause = DestinationText::tr("it is a folder");
    else if (!(file.exists() ? file : folder).isWritable())
        cause = DestinationText::tr("it is read-only");
    if (!cause.isEmpty())
        throw QgsProcessingException(
            DestinationText::tr("%1 cannot be written to %2: %3. Choose another place.")
                .arg(output.parameter, QDir::toNativeSeparators(output.path), cause));
}

} // namespace

bool sameFile(const QString& path, const QString& other) {
    const auto resolved = [](const QFileInfo& file) {
        const QString folder = QFileInfo(file.absolutePath()).canonicalFilePath();
        if (file.exists())
            return file.canonicalFilePath();
        return folder.isEmpty() ? file.absoluteFilePath() : folder + '/' + file.fileName();
    };
    return !path.isEmpty() && !other.isEmpty() && resolved(QFileInfo(path)) == resolved(QFileInfo(other));
}

Location locationOfSource(const QString& parameter, const QString& source) {
    const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(QStringLiteral("ogr"), source);
    return {parameter, parts.value("path").toString(), parts.value("layerName").toString()};
}

std::vector<Location> inputLocations(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                                     QgsProcessingContext& context) {
    std::vector<Location> inputs;
    for (const QgsProcessingParameterDefinition* definition : algorithm.parameterDefinitions()) {
        if (definition->type() != QgsProcessingParameterFeatureSource::typeName())
            continue;
        const QgsVectorLayer* layer = layerOf(definition, parameters.value(definition->name()), context);
        if (layer == nullptr)
            continue;
        const QVariantMap parts =
            QgsProviderRegistry::instance()->decodeUri(layer->providerType(), layer->source());
        Location input{definition->name(), parts.value("path").toString(),
                       parts.value("layerName").toString()};
        QgsDataSourceUri uri;
        if (input.path.isEmpty()) {
            uri = QgsDataSourceUri(layer->source());
        } else {
            uri.setDatabase(input.path);
            uri.setDataSource({}, input.layer.isEmpty() ? layer->name() : input.layer, {});
        }
        input.table = tableOf(uri);
        if (!input.path.isEmpty() || !input.table.isEmpty())
            inputs.push_back(input);
    }
    return inputs;
}

QString destinationText(const QgsProcessingParameterDefinition& definition, QVariant value,
                        const QgsProcessingContext& context) {
    if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
        value = QVariant::fromValue(value.value<QgsProcessingOutputLayerDefinition>().sink);
    if (value.userType() == qMetaTypeId<QgsProperty>())
        value = value.value<QgsProperty>().value(context.expressionContext(), definition.defaultValue());
    return value.toString();
}

void checkShapefiles(const std::vector<Location>& inputs) {
    for (const Location& input : inputs) {
        try {
            if (input.hasSuffix("shp") && QFileInfo::exists(input.path))
                checkShapefile(shapefileParts(QFileInfo(input.path).absoluteFilePath()));
        } catch (const QgsProcessingException& error) {
            throw QgsProcessingException(input.parameter + QStringLiteral(": ") + error.what());
        }
    }
}

Location locationOfDestination(const QString& parameter, const QString& destination) {
    if (destination.startsWith(QLatin1String("ogr:"))) {
        const QString rest = destination.mid(destination.startsWith(QLatin1String("ogr://")) ? 6 : 4);
        const QgsDataSourceUri uri(rest);
        return {parameter, uri.database().isEmpty() ? rest : uri.database(), uri.table()};
    }
    // A provider's key is longer than a drive letter.
    const auto providerKey = QRegularExpression(QStringLiteral("^\\w{3,}:(//)?")).match(destination);
    if (providerKey.hasMatch())
        return {parameter, {}, {}, tableOf(QgsDataSourceUri(destination.mid(providerKey.capturedLength())))};
    if (destination == QgsProcessing::TEMPORARY_OUTPUT)
        return {parameter, {}, {}};
    // Processing writes a GeoPackage when it does not know the suffix.
    const bool known = !QgsVectorFileWriter::driverForExtension(QFileInfo(destination).suffix()).isEmpty();
    return {parameter, known ? destination : destination + QStringLiteral(".gpkg"), {}};
}

void checkDestinations(const std::vector<Location>& outputs, const std::vector<Location>& inputs) {
    for (auto output = outputs.begin(); output != outputs.end(); ++output) {
        if (output->path.isEmpty() && output->table.isEmpty())
            continue;
        if (!output->path.isEmpty())
            checkWritable(*output);
        for (const Location& input : inputs) {
            if (overlap(*output, input))
                throw QgsProcessingException(
                    DestinationText::tr("%1 would overwrite %2, which is read as %3. Choose another place.")
                        .arg(output->parameter, nameOf(input), input.parameter));
        }
        for (auto earlier = outputs.begin(); earlier != output; ++earlier) {
            if (overlap(*output, *earlier))
                throw QgsProcessingException(
                    DestinationText::tr("%1 and %2 would overwrite each other in %3. Give each a file or a "
                                        "GeoPackage layer of its own.")
                        .arg(earlier->parameter, output->parameter, nameOf(*output)));
        }
    }
}

} // namespace facilitycover::plugin
