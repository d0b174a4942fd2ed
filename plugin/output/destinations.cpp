#include "output/destinations.h"

#include "output/field_names.h"
#include "output/overlap.h"
#include "output/postgres.h"
#include "support/gdal_support.h"

#include <qgsdatasourceuri.h>
#include <qgsexception.h>
#include <qgsvectorfilewriter.h>

#include <QCoreApplication>
#include <QDir>
#include <QFileInfo>
#include <QHash>
#include <QRegularExpression>

namespace facilitycover::plugin {
namespace {

struct DestinationText {
    Q_DECLARE_TR_FUNCTIONS(Destinations)
};

bool startsAsSqlite(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) && file.read(15) == "SQLite format 3";
}

void checkWritable(const Location& output) {
    if (output.provider == QLatin1String("postgres"))
        Postgres(output.uri).identity();
    if (output.isOnServer() || output.path.startsWith(QLatin1String("/vsi")))
        return;
    const QFileInfo file(output.path);
    const QFileInfo folder(file.absolutePath());
    QString cause;
    if (!folder.isDir())
        cause = DestinationText::tr("its folder does not exist");
    else if (file.isDir() && !output.hasSuffix("gdb"))
        cause = DestinationText::tr("it is a folder");
    else if (file.exists() && !file.isFile() && !file.isDir())
        cause = DestinationText::tr("it is a device or a pipe, which would be replaced");
    else if (file.exists() && !file.isWritable())
        cause = DestinationText::tr("it is read-only");
    else if (!folder.isWritable())
        cause = DestinationText::tr("its folder is read-only");
    else if (!output.provider.isEmpty() && file.size() == 0)
        cause = DestinationText::tr("that database does not exist");
    else if (output.isSqlite() && !output.layer.isEmpty() && file.size() > 0 && !startsAsSqlite(output.path))
        cause = DestinationText::tr("the file that is there is no GeoPackage or SQLite database");
    if (!cause.isEmpty())
        throw QgsProcessingException(
            DestinationText::tr("%1 cannot be written to %2: %3. Choose another place.")
                .arg(output.parameter, QDir::toNativeSeparators(output.path), cause));
}

} // namespace

QString destinationText(const QgsProcessingParameterDefinition& definition, QVariant value,
                        const QgsProcessingContext& context) {
    if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
        value = QVariant::fromValue(value.value<QgsProcessingOutputLayerDefinition>().sink);
    if (value.userType() == qMetaTypeId<QgsProperty>())
        value = value.value<QgsProperty>().value(context.expressionContext(), definition.defaultValue());
    return value.toString();
}

Location locationOfDestination(const QString& parameter, const QString& destination) {
    if (destination == QgsProcessing::TEMPORARY_OUTPUT || destination.startsWith(QLatin1String("memory:")))
        return {parameter, {}};
    // A provider's key is longer than a drive letter.
    const auto key = QRegularExpression(QStringLiteral("^(\\w{3,}):(//)?")).match(destination);
    const QString provider = key.captured(1) == QLatin1String("postgis") ? "postgres" : key.captured(1);
    const QString rest = destination.mid(key.capturedLength());
    if (key.hasMatch() && provider != QLatin1String("ogr")) {
        Location table = locationOfSource(parameter, provider, rest);
        if (table.provider.isEmpty())
            throw QgsProcessingException(
                DestinationText::tr("%1 begins with \"%2:\" as a database does, but names no "
                                    "table. Give a table, or the path of a file.")
                    .arg(parameter, provider));
        return table;
    }
    const QgsDataSourceUri uri(key.hasMatch() ? rest : QString());
    Location file{parameter, uri.database(), uri.table()};
    if (const auto named = rest.lastIndexOf(QLatin1String("|layername=")); file.path.isEmpty())
        file = named < 0
                   ? Location{parameter, rest}
                   : Location{parameter, rest.left(named), locationOfSource(parameter, "ogr", rest).layer};
    // Processing writes a GeoPackage when it does not know the suffix.
    if (QgsVectorFileWriter::driverForExtension(QFileInfo(file.path).suffix()).isEmpty() &&
        (file.layer.isEmpty() || !file.isSqlite()))
        file.path += QStringLiteral(".gpkg");
    return file;
}

QString pathAsWritten(const QString& path) {
    const QString suffix = QFileInfo(path).suffix().toLower();
    if (suffix == QLatin1String("shp") || suffix == QLatin1String("tab"))
        return path.chopped(3) + suffix;
    QgsVectorFileWriter::MetaData format;
    if (!QgsVectorFileWriter::driverMetadata(QgsVectorFileWriter::driverForExtension(suffix), format))
        return path;
    const QStringList known = format.ext.split(' ');
    return known.contains(suffix) ? path : path + '.' + known.first();
}

void checkDestinations(const std::vector<Location>& outputs, const std::vector<Location>& inputs) {
    for (auto output = outputs.begin(); output != outputs.end(); ++output) {
        if (output->isTemporary())
            continue;
        checkWritable(*output);
        for (const Location& input : inputs) {
            if (feeds(*output, input))
                throw QgsProcessingException(
                    DestinationText::tr("%1 would overwrite %2, which is read as %3. Choose another place.")
                        .arg(output->parameter, output->name(), input.parameter));
        }
        for (auto earlier = outputs.begin(); earlier != output; ++earlier) {
            if (collide(*output, *earlier))
                throw QgsProcessingException(
                    DestinationText::tr("%1 and %2 would overwrite each other in %3. Give each a file or a "
                                        "GeoPackage layer of its own.")
                        .arg(earlier->parameter, output->parameter, output->name()));
        }
    }
}

QString ownLayerOf(const QString& path) {
    const QFileInfo file(path);
    const GdalErrors errors;
    const GdalDataset dataset = startsAsSqlite(path) || file.isDir() ? openVector(path) : nullptr;
    for (const QString& name : layerNamesOf(dataset.get())) {
        OGRLayerH layer = layerOfDataset(dataset.get(), name);
        if (QStringList{laundered(file.baseName()), laundered(file.completeBaseName())}.contains(
                laundered(name)) &&
            layer != nullptr && OGR_L_FindFieldIndex(layer, "region", TRUE) >= 0)
            return name;
    }
    return file.completeBaseName();
}

QStringList foreignLayersOf(const QString& path, const QString& except) {
    if (!startsAsSqlite(path) && !QFileInfo(path).isDir())
        return {};
    const GdalErrors errors;
    const GdalDataset dataset = openVector(path, GDAL_OF_RASTER);
    if (!dataset)
        return {};
    QStringList names =
        queryPairs(dataset.get(), "SELECT table_name, data_type FROM gpkg_contents WHERE data_type "
                                  "NOT IN ('features', 'attributes', 'aspatial')")
            .value_or(QMap<QString, QString>())
            .keys();
    for (const QString& name : layerNamesOf(dataset.get())) {
        OGRLayerH layer = GDALDatasetGetLayerByName(dataset.get(), qUtf8Printable(name));
        const auto has = [&](const char* field) {
            return layer != nullptr && OGR_L_FindFieldIndex(layer, field, TRUE) >= 0;
        };
        // Each of our layers has `region`, and this field.
        static const QHash<QString, QByteArray> marks{
            {"sites", "radius"},   {"buffers", "radius"}, {"zones", "radius"},   {"worst", "radius"},
            {"summary", "radius"}, {"gaps", "gap_id"},    {"served", "site_id"}, {"assigned", "site_id"},
            {"links", "site_id"},  {"strays", "stray_id"}};
        const bool isResult = marks.contains(name) && has("region") && has(marks[name].constData());
        // Styles belong to the layers that they are saved with.
        if (!isResult &&
            !QStringList{except, "layer_styles", "facilitycover_files"}.contains(name, Qt::CaseInsensitive))
            names << name;
    }
    return names;
}

} // namespace facilitycover::plugin
