#include "folder/result_store.h"

#include "output/staging.h"
#include "support/crs_choice.h"
#include "support/ogr_values.h"

#include <qgsexception.h>

#include <QDir>
#include <QJsonDocument>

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
    const QFileInfo file(path);
    // A database that has failed to grow is cut back, and says no more than "disk I/O error".
    constexpr qint64 likelyGrowth = 10'000'000;
    const QString lack = lackOfRoom(file.path(), file.size() + likelyGrowth);
    return ResultStore::tr(
               "OUTPUT could not be written to %1. %2 Remove that cause, and run again with RESUME.")
        .arg(QDir::toNativeSeparators(path),
             (lack.isEmpty() ? QString() : ResultStore::tr("There is little room: %1.").arg(lack) + ' ') +
                 ResultStore::tr("GDAL reports: %1.").arg(errors.first()));
}

bool createLayer(GDALDatasetH dataset, LayerRole role, const Settings& settings,
                 const QgsCoordinateReferenceSystem& crs) {
    const Table table(role, settings, {}, folderLayout);
    return createOgrLayer(dataset, Table::nameOf(role), table.fields(), table.geometryType(), crs) != nullptr;
}

} // namespace

int ResultStore::formatOf(GDALDatasetH dataset) {
    return QByteArray(GDALGetMetadataItem(dataset, formatItem, nullptr)).toInt();
}

void ResultStore::create(const QString& path, const Settings& settings, const QJsonObject& signature,
                         const QgsCoordinateReferenceSystem& crs) {
    // A crash must not leave half a store to be resumed.
    StagedFile staged(path);
    const QString& draft = staged.draft();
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
    if (!made || !errors.first().isEmpty())
        throw QgsProcessingException(
            writeFailure(draft, errors)
                .replace(QDir::toNativeSeparators(draft), QDir::toNativeSeparators(path)));
    staged.moveIntoPlace();
    staged.keep();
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
    // Another algorithm may have replaced a layer since.
    const auto isIntact = [&](LayerRole role) {
        return layer(role) && OGR_L_FindFieldIndex(layer(role), "file", TRUE) >= 0;
    };
    if (format == 0 || !std::all_of(roles.begin(), roles.end(), isIntact))
        throw QgsProcessingException(
            tr("%1 cannot be resumed: it is damaged, or this algorithm did not write it. Choose another "
               "output, or turn RESUME off to replace it.")
                .arg(QDir::toNativeSeparators(path)));
}

ResultStore::~ResultStore() {
    const GdalErrors errors;
    transaction_.reset();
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
    const auto rows = queryPairs(dataset_.get(), "SELECT file, fingerprint FROM facilitycover_files");
    check(rows.has_value(), errors);
    return rows.value_or(QMap<QString, QString>());
}

OGRLayerH ResultStore::layer(LayerRole role) const {
    return GDALDatasetGetLayerByName(dataset_.get(), qUtf8Printable(Table::nameOf(role)));
}

void ResultStore::remove(const QStringList& files) {
    if (files.isEmpty())
        return;
    for (const QString& file : files)
        execute(QStringLiteral("DELETE FROM facilitycover_files WHERE file = ") + sqlText(file));
    for (const LayerRole role : roles)
        execute(QStringLiteral("DELETE FROM %1 WHERE file NOT IN (SELECT file FROM facilitycover_files)")
                    .arg(Table::nameOf(role)));
}

void ResultStore::begin() {
    const GdalErrors errors;
    check(transaction_.emplace(dataset_.get()).isOpen(), errors);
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

void ResultStore::add(const Outcome& outcome, int firstSiteId) {
    const GdalErrors errors;
    for (const LayerRole role : roles) {
        if (outcome.failed() && role != LayerRole::Summary)
            continue;
        OGRLayerH target = layer(role);
        Table table(role, settings_, outcome.job.setting->copiedFields, folderLayout, firstSiteId);
        const std::vector<int> columns = columnsFor(target, table.fields());
        table.write(outcome, [&](const QgsFeature& feature) {
            const OgrFeature row = toOgrFeature(feature, target, columns);
            check(OGR_L_CreateFeature(target, row.get()) == OGRERR_NONE, errors);
        });
    }
}

void ResultStore::add(const QString& file, const QString& fingerprint, const std::vector<Outcome>& outcomes) {
    // Numbering within the file keeps its rows the same, whichever other files are redone.
    int nextSiteId = 1;
    for (const Outcome& outcome : outcomes) {
        add(outcome, nextSiteId);
        for (const Answer& answer : outcome.answers)
            nextSiteId += static_cast<int>(answer.cover.sites.size());
    }
    execute(QStringLiteral("INSERT INTO facilitycover_files VALUES (%1, %2)")
                .arg(sqlText(file), sqlText(fingerprint)));
}

void ResultStore::updateExtents() {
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
    check(transaction_ && transaction_->commit(), errors);
    transaction_.reset();
}

void ResultStore::check(bool succeeded, const GdalErrors& errors) const {
    if (!succeeded || !errors.first().isEmpty())
        throw QgsProcessingException(writeFailure(path_, errors));
}

} // namespace facilitycover::plugin
