#include "folder/result_store.h"

#include "folder/ogr_values.h"
#include "input/crs_choice.h"

#include <qgsexception.h>

#include <QDir>
#include <QJsonDocument>

#include <ogr_srs_api.h>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

constexpr int formatVersion = 1;
constexpr const char* formatItem = "FACILITYCOVER_FORMAT";
constexpr const char* settingsItem = "FACILITYCOVER_SETTINGS";
constexpr const char* crsItem = "FACILITYCOVER_CRS";
constexpr Table::Layout folderLayout{true, false};

/// GDAL binds no parameters. In hexadecimal, no name can end its literal.
QString sqlText(const QString& text) {
    return QStringLiteral("CAST(X'%1' AS TEXT)").arg(QString::fromLatin1(text.toUtf8().toHex()));
}

QString writeFailure(const QString& path, const GdalErrors& errors) {
    return ResultStore::tr("OUTPUT could not be written to %1. Check that there is room and that no other "
                           "program has it open, then run again with RESUME. GDAL reports: %2")
        .arg(QDir::toNativeSeparators(path), errors.first());
}

bool createLayer(GDALDatasetH dataset, LayerRole role, const Settings& settings,
                 const QgsCoordinateReferenceSystem& crs) {
    const Table table(role, settings, {}, folderLayout);
    const OGRwkbGeometryType type = role == LayerRole::Summary ? wkbNone
                                    : role == LayerRole::Sites ? wkbPoint
                                                               : wkbMultiPolygon;
    OGRSpatialReferenceH reference = crs.isValid() ? QgsOgrUtils::crsToOGRSpatialReference(crs) : nullptr;
    if (reference != nullptr)
        OSRSetAxisMappingStrategy(reference, OAMS_TRADITIONAL_GIS_ORDER);
    OGRLayerH layer =
        GDALDatasetCreateLayer(dataset, qUtf8Printable(Table::nameOf(role)), reference, type, nullptr);
    if (reference != nullptr)
        OSRRelease(reference);
    const QList<QgsField> fields = table.fields().toList();
    return layer != nullptr && std::all_of(fields.begin(), fields.end(), [&](const QgsField& field) {
               return createOgrField(layer, field.name(), compat::typeOf(field));
           });
}

} // namespace

int ResultStore::formatOf(GDALDatasetH dataset) {
    return QByteArray(GDALGetMetadataItem(dataset, formatItem, nullptr)).toInt();
}

void ResultStore::create(const QString& path, const Settings& settings, const QJsonObject& signature,
                         const QgsCoordinateReferenceSystem& crs) {
    // Built under another name, so that a crash never leaves half a store to be resumed.
    const QString draft = path + QStringLiteral(".part");
    const auto removeDatabase = [](const QString& file) {
        for (const char* suffix : {"", "-journal", "-wal", "-shm"})
            QFile::remove(file + suffix);
    };
    removeDatabase(draft);
    const GdalErrors errors;
    GdalDataset dataset(
        GDALCreate(GDALGetDriverByName("GPKG"), qUtf8Printable(draft), 0, 0, 0, GDT_Unknown, nullptr));
    bool made = dataset && std::all_of(roles.begin(), roles.end(), [&](LayerRole role) {
                    return createLayer(dataset.get(), role, settings, crs);
                });
    if (made) {
        GDALSetMetadataItem(dataset.get(), formatItem, QByteArray::number(formatVersion).constData(),
                            nullptr);
        GDALSetMetadataItem(dataset.get(), settingsItem,
                            QJsonDocument(signature).toJson(QJsonDocument::Compact).constData(), nullptr);
        GDALSetMetadataItem(dataset.get(), crsItem, qUtf8Printable(crsDefinition(crs)), nullptr);
        GDALDatasetExecuteSQL(dataset.get(),
                              "CREATE TABLE facilitycover_files (file TEXT PRIMARY KEY, fingerprint TEXT)",
                              nullptr, nullptr);
    }
    dataset.reset();
    made = made && errors.first().isEmpty();
    if (made)
        removeDatabase(path);
    if (!made || !QFile::rename(draft, path)) {
        removeDatabase(draft);
        throw QgsProcessingException(writeFailure(path, errors));
    }
}

ResultStore::ResultStore(const QString& path, const Settings& settings) : path_(path), settings_(settings) {
    const GdalErrors errors;
    const std::array<const char*, 2> drivers{"GPKG", nullptr};
    dataset_.reset(
        GDALOpenEx(qUtf8Printable(path), GDAL_OF_VECTOR | GDAL_OF_UPDATE, drivers.data(), nullptr, nullptr));
    const int format = dataset_ ? formatOf(dataset_.get()) : 0;
    if (format > formatVersion)
        throw QgsProcessingException(tr("%1 was written by a later version of Facility Cover, in format %2. "
                                        "Update the plugin, or choose another output.")
                                         .arg(QDir::toNativeSeparators(path), QString::number(format)));
    if (format == 0 || !std::all_of(roles.begin(), roles.end(), [&](LayerRole role) { return layer(role); }))
        throw QgsProcessingException(
            tr("%1 cannot be resumed: it is damaged, or this algorithm did not write it. Choose another "
               "output, or turn RESUME off to replace it.")
                .arg(QDir::toNativeSeparators(path)));
}

ResultStore::~ResultStore() {
    const GdalErrors errors;
    if (inTransaction_)
        GDALDatasetRollbackTransaction(dataset_.get());
    dataset_.reset();
}

QJsonObject ResultStore::signature() const {
    return QJsonDocument::fromJson(GDALGetMetadataItem(dataset_.get(), settingsItem, nullptr)).object();
}

QgsCoordinateReferenceSystem ResultStore::crs() const {
    return QgsCoordinateReferenceSystem(
        QString::fromUtf8(GDALGetMetadataItem(dataset_.get(), crsItem, nullptr)));
}

QMap<QString, QString> ResultStore::fingerprints() const {
    const GdalErrors errors;
    OGRLayerH rows = GDALDatasetExecuteSQL(
        dataset_.get(), "SELECT file, fingerprint FROM facilitycover_files", nullptr, nullptr);
    check(rows != nullptr, errors);
    QMap<QString, QString> fingerprints;
    while (const OgrFeature row{OGR_L_GetNextFeature(rows)})
        fingerprints.insert(QString::fromUtf8(OGR_F_GetFieldAsString(row.get(), 0)),
                            QString::fromUtf8(OGR_F_GetFieldAsString(row.get(), 1)));
    GDALDatasetReleaseResultSet(dataset_.get(), rows);
    return fingerprints;
}

OGRLayerH ResultStore::layer(LayerRole role) const {
    return GDALDatasetGetLayerByName(dataset_.get(), qUtf8Printable(Table::nameOf(role)));
}

void ResultStore::remove(const QStringList& files) {
    if (files.isEmpty())
        return;
    beginFile();
    for (const QString& file : files)
        execute(QStringLiteral("DELETE FROM facilitycover_files WHERE file = ") + sqlText(file));
    for (const LayerRole role : roles)
        execute(QStringLiteral("DELETE FROM %1 WHERE file NOT IN (SELECT file FROM facilitycover_files)")
                    .arg(Table::nameOf(role)));
    commit();
}

void ResultStore::beginFile() {
    const GdalErrors errors;
    inTransaction_ = GDALDatasetStartTransaction(dataset_.get(), FALSE) == OGRERR_NONE;
    check(inTransaction_, errors);
    // Numbering within the file keeps its rows the same, whichever other files are redone.
    nextSiteId_ = 1;
}

/// Adds the columns that are missing. Files share a column where the name and the type agree.
std::vector<int> ResultStore::columnsFor(OGRLayerH layer, const QgsFields& fields) {
    const GdalErrors errors;
    OGRFeatureDefnH schema = OGR_L_GetLayerDefn(layer);
    std::vector<int> columns;
    for (const QgsField& field : fields) {
        for (int attempt = 1;; ++attempt) {
            const QString name = attempt == 1 ? field.name() : field.name() + '_' + QString::number(attempt);
            if (OGR_FD_GetFieldIndex(schema, qUtf8Printable(name)) < 0)
                check(createOgrField(layer, name, compat::typeOf(field)), errors);
            const int column = OGR_FD_GetFieldIndex(schema, qUtf8Printable(name));
            check(column >= 0, errors);
            if (typeOfOgrField(OGR_FD_GetFieldDefn(schema, column)) == compat::typeOf(field) &&
                std::find(columns.begin(), columns.end(), column) == columns.end()) {
                columns.push_back(column);
                break;
            }
        }
    }
    return columns;
}

void ResultStore::add(const Outcome& outcome) {
    const GdalErrors errors;
    for (const LayerRole role : roles) {
        if (outcome.failed() && role != LayerRole::Summary)
            continue;
        OGRLayerH target = layer(role);
        Table table(role, settings_, outcome.job.setting->copiedFields, folderLayout, nextSiteId_);
        const std::vector<int> columns = columnsFor(target, table.fields());
        table.write(outcome, [&](const QgsFeature& feature) {
            const OgrFeature row = toOgrFeature(feature, target, columns);
            check(OGR_L_CreateFeature(target, row.get()) == OGRERR_NONE, errors);
        });
    }
    for (const Answer& answer : outcome.answers)
        nextSiteId_ += static_cast<int>(answer.cover.sites.size());
}

void ResultStore::commitFile(const QString& file, const QString& fingerprint) {
    execute(QStringLiteral("INSERT INTO facilitycover_files VALUES (%1, %2)")
                .arg(sqlText(file), sqlText(fingerprint)));
    commit();
}

void ResultStore::finish() {
    for (const LayerRole role : roles) {
        if (role != LayerRole::Summary)
            execute(QStringLiteral("RECOMPUTE EXTENT ON ") + Table::nameOf(role));
    }
}

void ResultStore::execute(const QString& sql) {
    const GdalErrors errors;
    GDALDatasetExecuteSQL(dataset_.get(), qUtf8Printable(sql), nullptr, nullptr);
    check(true, errors);
}

void ResultStore::commit() {
    const GdalErrors errors;
    inTransaction_ = false;
    check(GDALDatasetCommitTransaction(dataset_.get()) == OGRERR_NONE, errors);
}

void ResultStore::check(bool succeeded, const GdalErrors& errors) const {
    if (!succeeded || !errors.first().isEmpty())
        throw QgsProcessingException(writeFailure(path_, errors));
}

} // namespace facilitycover::plugin
