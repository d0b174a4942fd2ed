#include "reading/dataset.h"

#include "folder/result_store.h"
#include "reading/shapefile.h"
#include "support/crs_choice.h"
#include "support/ogr_values.h"

#include <QFileInfo>
#include <QUuid>

#include <cpl_conv.h>
#include <cpl_string.h>

#include <algorithm>
#include <array>

namespace facilitycover::plugin {
namespace {

/// Gives every byte a character, so nothing is lost when the guess is wrong.
constexpr const char* fallbackEncoding = "ISO-8859-1";

bool isAscii(const char* text) {
    return std::all_of(text, text + qstrlen(text), [](unsigned char byte) { return byte < 0x80; });
}

bool canRecode(const QString& encoding) {
    const GdalErrors errors;
    return !encoding.isEmpty() && CPLCanRecode("text", qUtf8Printable(encoding), CPL_ENC_UTF8) != 0;
}

/// Empty when the shapefile names none. Code 87 in a .dbf stands for "that of whichever computer wrote this".
QString declaredEncoding(OGRLayerH shapefile) {
    const auto item = [&](const char* name) {
        return QString::fromUtf8(GDALGetMetadataItem(shapefile, name, "SHAPEFILE"));
    };
    for (const QString& encoding :
         {item("ENCODING_FROM_CPG"),
          item("LDID_VALUE") == QLatin1String("87") ? QString() : item("ENCODING_FROM_LDID")}) {
        if (canRecode(encoding))
            return encoding;
    }
    return {};
}

} // namespace

FileLayer::FileLayer(OGRLayerH layer, QString name, Decoding decoding)
    : layer_(layer), name_(std::move(name)), decoding_(std::move(decoding)) {}

bool FileLayer::mayHoldPolygons() const {
    const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_L_GetGeomType(layer_));
    return type == wkbUnknown || type == wkbGeometryCollection || OGR_GT_IsSurface(type) ||
           OGR_GT_IsSubClassOf(type, wkbMultiSurface);
}

QgsCoordinateReferenceSystem FileLayer::crs(const QgsCoordinateReferenceSystem& assumed) const {
    const GdalErrors errors;
    OGREnvelope box;
    const bool hasExtent = assumed.isValid() && OGR_L_GetExtent(layer_, &box, TRUE) == OGRERR_NONE;
    return crsOrAssumed(QgsOgrUtils::OGRSpatialReferenceToCrs(OGR_L_GetSpatialRef(layer_)),
                        hasExtent ? QgsRectangle(box.MinX, box.MinY, box.MaxX, box.MaxY) : QgsRectangle(),
                        assumed);
}

QString FileLayer::decode(const char* text) {
    const bool utf8 = CPLIsUTF8(text, -1) != 0;
    if (isAscii(text) || (utf8 && decoding_.expectsUtf8))
        return QString::fromUtf8(text);
    QString encoding = decoding_.encoding;
    if (encoding.isEmpty())
        encoding = guessedEncoding_ = QString::fromLatin1(utf8 ? CPL_ENC_UTF8 : fallbackEncoding);
    char* recoded = CPLRecode(text, qUtf8Printable(encoding), CPL_ENC_UTF8);
    QString result = QString::fromUtf8(recoded);
    CPLFree(recoded);
    return result;
}

FeatureStream FileLayer::features() {
    const GdalErrors errors;
    const OgrFeature blank(OGR_F_Create(OGR_L_GetLayerDefn(layer_)));
    QgsFields fields;
    for (int k = 0; k < OGR_F_GetFieldCount(blank.get()); ++k) {
        OGRFieldDefnH definition = OGR_F_GetFieldDefnRef(blank.get(), k);
        QString name = decode(OGR_Fld_GetNameRef(definition));
        // Cutting names to ten letters leaves twins in a shapefile.
        while (fields.indexFromName(name) >= 0)
            name += '_';
        fields.append(compat::field(name, typeOfOgrField(definition)));
    }
    OGR_L_ResetReading(layer_);
    return {name_, fields, [this, fields](QgsFeature& feature) { return next(fields, feature); }};
}

bool FileLayer::next(const QgsFields& fields, QgsFeature& feature) {
    const GdalErrors errors;
    const OgrFeature source(OGR_L_GetNextFeature(layer_));
    if (!errors.first().isEmpty())
        throw DamagedFile(errors.first());
    if (!source)
        return false;
    feature = QgsFeature(fields, OGR_F_GetFID(source.get()));
    feature.setGeometry(QgsOgrUtils::ogrGeometryToQgsGeometry(OGR_F_GetGeometryRef(source.get())));
    if (OGRGeometryH shape = OGR_F_GetGeometryRef(source.get());
        shape != nullptr && !OGR_G_IsEmpty(shape) && feature.geometry().isNull())
        throw QgsProcessingException(
            tr("Feature %1 is a %2 that QGIS cannot read. Convert the file to plain polygons.")
                .arg(QString::number(feature.id()), QString::fromUtf8(OGR_G_GetGeometryName(shape))));
    for (int k = 0; k < fields.count(); ++k) {
        if (!OGR_F_IsFieldSetAndNotNull(source.get(), k))
            continue;
        const QMetaType::Type type = compat::typeOf(fields.at(k));
        feature.setAttribute(k, type == QMetaType::QString ? decode(OGR_F_GetFieldAsString(source.get(), k))
                                                           : ogrValue(source.get(), k, type));
    }
    return true;
}

QStringList FileLayer::warnings() const {
    if (guessedEncoding_.isEmpty())
        return {};
    return {tr("The file does not declare the encoding of its text, which was read as %1. If names look "
               "wrong, give the true one as ENCODING, such as CP1251.")
                .arg(guessedEncoding_)};
}

/// The parts of a shapefile in GDAL's memory, under names that it finds.
class Dataset::MemoryCopy {
public:
    explicit MemoryCopy(const QMap<QString, QString>& parts)
        : folder_(QStringLiteral("/vsimem/") + QUuid::createUuid().toString(QUuid::WithoutBraces)) {
        for (auto part = parts.begin(); part != parts.end(); ++part)
            CPLCopyFile(qUtf8Printable(path(part.key())), qUtf8Printable(part.value()));
    }
    ~MemoryCopy() { VSIRmdirRecursive(qUtf8Printable(folder_)); }
    MemoryCopy(const MemoryCopy&) = delete;
    MemoryCopy& operator=(const MemoryCopy&) = delete;

    QString path(const QString& suffix) const { return folder_ + QStringLiteral("/region.") + suffix; }

private:
    QString folder_;
};

Dataset::Dataset(const QString& path, const QString& encoding) : path_(path), decoding_{encoding, true} {
    if (path.endsWith(QLatin1String(".shp"), Qt::CaseInsensitive))
        openShapefile();
    else
        open(path);
}

void Dataset::open(const QString& path, const char* option) {
    // Other drivers would follow a file's references to other files and to servers.
    const std::array<const char*, 7> drivers{"ESRI Shapefile", "GPKG", "GeoJSON", "LIBKML", "KML",
                                             "FlatGeobuf",     nullptr};
    const std::array<const char*, 2> options{option, nullptr};
    const GdalErrors errors;
    dataset_.reset(GDALOpenEx(qUtf8Printable(path), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, drivers.data(),
                              options.data(), nullptr));
    if (!dataset_)
        throw DamagedFile(errors.first());
    if (GDALDatasetGetLayerCount(dataset_.get()) == 0)
        throw QgsProcessingException(tr("The file holds no vector layer."));
}

void Dataset::openShapefile() {
    const QMap<QString, QString> parts = shapefileParts(path_);
    for (const QString& suffix : QStringList{"shx", "dbf"}) {
        if (!parts.contains(suffix))
            throw QgsProcessingException(
                tr("The shapefile's .%1 file is missing. Copy it together with the .shp.").arg(suffix));
    }
    checkShapefile(parts);
    // GDAL looks for each part under the same stem, with a suffix that is all in one case.
    const QString stem = path_.chopped(3);
    for (auto part = parts.begin(); part != parts.end() && !copy_; ++part) {
        if (part.value() != stem + part.key() && part.value() != stem + part.key().toUpper())
            copy_ = std::make_shared<MemoryCopy>(parts);
    }
    // Takes the bytes as they are: whether GDAL recodes them depends on an option that QGIS changes.
    open(copy_ ? copy_->path("shp") : path_, "ENCODING=");
    const QString declared = declaredEncoding(GDALDatasetGetLayer(dataset_.get(), 0));
    decoding_.expectsUtf8 = declared == QLatin1String(CPL_ENC_UTF8);
    if (!declared.isEmpty() && !decoding_.expectsUtf8)
        decoding_.encoding = declared;
}

std::vector<FileLayer> Dataset::layers() const {
    const GdalErrors errors;
    const QFileInfo file(path_);
    const bool namesLayers = QStringList{"gpkg", "kml"}.contains(file.suffix(), Qt::CaseInsensitive);
    std::vector<FileLayer> spatial;
    std::vector<FileLayer> tables;
    for (int k = 0; k < GDALDatasetGetLayerCount(dataset_.get()); ++k) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset_.get(), k);
        const QString name = namesLayers ? QString::fromUtf8(OGR_L_GetName(layer)) : file.completeBaseName();
        (OGR_L_GetGeomType(layer) == wkbNone ? tables : spatial).emplace_back(layer, name, decoding_);
    }
    return spatial.empty() ? tables : spatial;
}

bool Dataset::holdsResults() const {
    return ResultStore::formatOf(dataset_.get()) != 0;
}

void checkEncoding(const QString& encoding) {
    if (!encoding.isEmpty() && !canRecode(encoding))
        throw QgsProcessingException(
            Dataset::tr(
                "ENCODING is \"%1\", which is no encoding that GDAL knows. Give a name such as UTF-8, "
                "CP1251 or SHIFT_JIS.")
                .arg(encoding));
}

} // namespace facilitycover::plugin
