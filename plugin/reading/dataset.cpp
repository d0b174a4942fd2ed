#include "reading/dataset.h"

#include "reading/damage.h"
#include "reading/decoder.h"
#include "reading/file_kinds.h"
#include "reading/osm.h"
#include "reading/shapefile.h"
#include "reading/text_file.h"
#include "support/location.h"

#include <QFileInfo>
#include <QRegularExpression>

#include <array>

namespace facilitycover::plugin {
namespace {

/// Other drivers would follow a file's references to other files and to servers, whatever its name says.
constexpr std::array<const char*, 21> selfContainedDrivers{"ESRI Shapefile",
                                                           "GPKG",
                                                           "GeoJSON",
                                                           "GeoJSONSeq",
                                                           "TopoJSON",
                                                           "ESRIJSON",
                                                           "JSONFG",
                                                           "LIBKML",
                                                           "KML",
                                                           "FlatGeobuf",
                                                           "GPX",
                                                           "GML",
                                                           "DXF",
                                                           "SQLite",
                                                           "CSV",
                                                           "XLSX",
                                                           "MapInfo File",
                                                           "ODS",
                                                           "OpenFileGDB",
                                                           "XLS",
                                                           nullptr};

/// While it lives, a spreadsheet that is parsed on this thread gives its cells as they are. GDAL would look
/// for the header in the first row alone.
struct PlainCells {
    std::array<GdalOption, 6> options{{{"OGR_XLSX_HEADERS", "DISABLE"},
                                       {"OGR_XLSX_FIELD_TYPES", "STRING"},
                                       {"OGR_XLS_HEADERS", "DISABLE"},
                                       {"OGR_XLS_FIELD_TYPES", "STRING"},
                                       {"OGR_ODS_HEADERS", "DISABLE"},
                                       {"OGR_ODS_FIELD_TYPES", "STRING"}}};
};

/// Empty when the shapefile names none. Code 87 in a .dbf stands for "that of whichever computer wrote this".
QString declaredEncoding(OGRLayerH shapefile) {
    const auto item = [&](const char* name) {
        return QString::fromUtf8(GDALGetMetadataItem(shapefile, name, "SHAPEFILE"));
    };
    for (const QString& encoding :
         {item("ENCODING_FROM_CPG"),
          item("LDID_VALUE") == QLatin1String("87") ? QString() : item("ENCODING_FROM_LDID")}) {
        if (Decoder::knows(encoding))
            return encoding;
    }
    return {};
}

void copyFile(const QString& from, const QString& to) {
    if (QFile source(from); !source.copy(to))
        throw noTemporaryRoom(source.errorString());
}

/// GDAL unpacks these only when it is told to.
QString withArchivePrefix(const QString& path) {
    static const QRegularExpression tar(QStringLiteral("\\.(tar|tar\\.gz|tgz)$"),
                                        QRegularExpression::CaseInsensitiveOption);
    if (path.contains(tar))
        return QStringLiteral("/vsitar/") + path;
    return suffixOf(path) == QLatin1String("gz") ? QStringLiteral("/vsigzip/") + path : path;
}

} // namespace

Dataset::Dataset(const QString& path, const QString& encoding, Workspace& workspace, const RunLog& log)
    : path_(path), workspace_(workspace), log_(log), decoding_{encoding, true} {
    if (QFile file(path); !QFileInfo(path).isDir() && !file.open(QIODevice::ReadOnly))
        throw unreadableFile(file.errorString());
    const FileKind kind = kindOfFile(path);
    if (kind == FileKind::Shapefile)
        prepareShapefile();
    else if (kind == FileKind::Markup || kind == FileKind::Kml || kind == FileKind::Text)
        prepareText();
    listLayers();
}

void Dataset::prepareShapefile() {
    const QMap<QString, QString> parts = shapefileParts(path_);
    if (!parts.contains("shx"))
        throw missingPart("shx");
    lacksTable_ = !parts.contains("dbf");
    if (lacksTable_)
        warnings_ << tr("The shapefile's .dbf file is missing, so its features have no attributes.");
    checkShapefile(parts);
    // GDAL looks for each part under the same stem, with a suffix that is all in one case.
    const QString stem = path_.chopped(3);
    const QStringList suffixes = parts.keys();
    if (std::any_of(suffixes.begin(), suffixes.end(), [&](const QString& suffix) {
            return parts[suffix] != stem + suffix && parts[suffix] != stem + suffix.toUpper();
        })) {
        const QString copy = workspace_.newFolder() + QFileInfo(stem).fileName();
        for (const QString& suffix : suffixes)
            copyFile(parts[suffix], copy + suffix);
        path_ = copy + QStringLiteral("shp");
    }
    // Takes the bytes as they are: whether GDAL recodes them depends on an option that QGIS changes.
    openOptions_ << QStringLiteral("ENCODING=");
    const QString declared = declaredEncoding(GDALDatasetGetLayer(handle(), 0));
    decoding_.expectsUtf8 = declared == QLatin1String(CPL_ENC_UTF8);
    if (!declared.isEmpty() && !decoding_.expectsUtf8)
        decoding_.encoding = declared;
}

void Dataset::prepareText() {
    TextFile text(path_, decoding_.encoding, log_);
    if (text.isGuessed())
        warnings_ << guessedEncodingWarning();
    if (kindOfFile(path_) == FileKind::Kml || suffixOf(path_) == QLatin1String("gpx"))
        markup_ = countMarkup(text);
    if (suffixOf(path_) == QLatin1String("gml"))
        openOptions_ << QStringLiteral("WRITE_GFS=NO");
    if (text.isUtf8())
        return;
    const QString folder = workspace_.newFolder();
    for (const QString& companion : filesOfDataset(path_).mid(1)) {
        if (const QString copy = folder + QFileInfo(companion).fileName();
            QFileInfo::exists(companion) && !QFileInfo::exists(copy))
            copyFile(companion, copy);
    }
    path_ = folder + QFileInfo(path_).fileName();
    text.copyTo(path_);
}

GDALDatasetH Dataset::handle() {
    if (handle_)
        return handle_.get();
    const PlainCells cells;
    const GdalErrors errors;
    GDALDatasetH opened =
        GDALOpenEx(qUtf8Printable(withArchivePrefix(path_)), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR,
                   kindOfFile(path_) == FileKind::Unknown ? nullptr : selfContainedDrivers.data(),
                   optionList(openOptions_).List(), nullptr);
    if (opened == nullptr && QStringList{"", "dat", "tab", "asc", "prn"}.contains(suffixOf(path_)))
        warnings_ << tr("A table of text must end in .csv or .txt.");
    // GDAL may name a temporary copy.
    if (opened == nullptr)
        throw DamagedFile(
            (QStringList(QString(errors.first()).remove(QFileInfo(path_).path() + '/')) + warnings_)
                .join(' '));
    handle_.reset(opened, [](GDALDatasetH dataset) {
        const GdalErrors closing;
        GDALClose(dataset);
    });
    return opened;
}

void Dataset::listLayers() {
    GDALDatasetH dataset = handle();
    const PlainCells cells;
    const GdalErrors errors;
    const QString driver = driverOf(dataset);
    isOsm_ = driver == QLatin1String("OSM");
    holdsResults_ = driver == QLatin1String("GPKG") && storedFormatOf(dataset) != 0;
    // Asking for an SQLite table without geometry by name adds it to the layers.
    for (const QString& name : driver == QLatin1String("SQLite") ? layerNamesOf(dataset) : QStringList())
        GDALDatasetGetLayerByName(dataset, qUtf8Printable(name));
    qint64 places = 0;
    for (int k = 0; k < GDALDatasetGetLayerCount(dataset); ++k) {
        OGRLayerH source = GDALDatasetGetLayer(dataset, k);
        Layer layer{QString::fromUtf8(OGR_L_GetName(source)), wkbNone};
        // Asking a sheet for its type would parse it.
        if (kindOfFile(path_) != FileKind::Spreadsheet)
            layer.type = OGR_GT_Flatten(OGR_L_GetGeomType(source));
        // Every GPX file has five layers, and two of them are the vertices of its lines.
        layer.onRequest = driver == QLatin1String("GPX") && (layer.name.endsWith(QLatin1String("_points")) ||
                                                             OGR_L_GetFeatureCount(source, TRUE) == 0);
        layers_.push_back(layer);
        if (markup_.places > 0 && (driver != QLatin1String("GPX") || k == 0))
            places += OGR_L_GetFeatureCount(source, TRUE);
    }
    // A failure shows again, with its cause, when the layer is read.
    warnings_ << markupWarnings(markup_, errors.first().isEmpty() ? places : markup_.places);
    if (layers_.empty())
        throw QgsProcessingException(
            (QStringList(tr("The file holds no vector layer.")) + warnings_).join(' '));
}

FeatureStream Dataset::open(std::size_t layer) {
    GDALDatasetH dataset = handle();
    const PlainCells cells;
    const GdalErrors errors;
    OGRLayerH source = GDALDatasetGetLayer(dataset, static_cast<int>(layer));
    if (source == nullptr)
        source = GDALDatasetGetLayerByName(dataset, qUtf8Printable(layers_[layer].name));
    if (source == nullptr)
        throw DamagedFile(errors.first());
    OGR_L_GetLayerDefn(source); // parses a sheet
    if (kindOfFile(path_) == FileKind::Spreadsheet && !errors.first().isEmpty())
        throw DamagedFile(errors.first());
    FeatureStream stream = streamOfOgrLayer(
        handle_, source, decoding_,
        isOsm_ ? osmRows(withArchivePrefix(path_), layers_[layer].name, workspace_.newFolder(), log_)
               : FetchRow());
    stream.remarks->warnings << warnings_;
    return stream;
}

} // namespace facilitycover::plugin
