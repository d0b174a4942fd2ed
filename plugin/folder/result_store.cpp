#include "folder/result_store.h"

#include "folder/site_numbers.h"
#include "output/reporting.h"
#include "output/staging.h"
#include "support/crs_choice.h"
#include "support/ogr_values.h"

#include <qgsexception.h>

#include <QDir>
#include <QJsonDocument>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

constexpr int groundFormat = 1;
/// With roads or demand. A release that knows neither would add covers of the ground to it.
constexpr int serviceFormat = 2;
/// With a raster or a target, which a release that knows only format 2 would not notice either.
constexpr int peopleFormat = 3;
/// Likewise, with a setback or a least area.
constexpr int latestFormat = 4;
constexpr const char* settingsItem = "FACILITYCOVER_SETTINGS";
constexpr const char* crsItem = "FACILITYCOVER_CRS";
constexpr Table::Layout folderLayout{true, false};

/// GDAL binds no parameters. In hexadecimal, no name can end its literal.
QString sqlText(const QString& text) {
    return QStringLiteral("CAST(X'%1' AS TEXT)").arg(QString::fromLatin1(text.toUtf8().toHex()));
}

DatasetWriter::Explain explainFailureOf(const QString& path) {
    return [path](const QString& cause) {
        return ResultStore::tr(
                   "OUTPUT could not be written to %1. %2 Remove that cause, and run again with RESUME.")
            .arg(QDir::toNativeSeparators(path), cause);
    };
}

bool isSet(const QJsonObject& signature, const char* parameter) {
    return !signature[QLatin1String(parameter)].toString().isEmpty();
}

int formatFor(const QJsonObject& signature) {
    if (isSet(signature, "SETBACK") || isSet(signature, "MIN_AREA"))
        return latestFormat;
    if (isSet(signature, "DEMAND_RASTER") || isSet(signature, "TARGET_PCT"))
        return peopleFormat;
    return isSet(signature, "ROADS") || isSet(signature, "DEMAND") ? serviceFormat : groundFormat;
}

std::vector<LayerKind> kindsFor(const QJsonObject& signature) {
    const bool listsDemand = isSet(signature, "DEMAND") || signature["WRITE_CELLS"] == QLatin1String("true");
    std::vector<LayerKind> kinds;
    for (const LayerKind& kind : {sitesLayer(), buffersLayer(), zonesLayer(), servedLayer(), assignedLayer(),
                                  linksLayer(), straysLayer(), summaryLayer()}) {
        if (kind.canBeFilled(isSet(signature, "ROADS"), listsDemand))
            kinds.push_back(kind);
    }
    return kinds;
}

} // namespace

void ResultStore::create(const QString& path, const Question& question, const Settings& settings,
                         const QJsonObject& signature, const QgsCoordinateReferenceSystem& crs) {
    // A crash must not leave half a store to be resumed.
    StagedFile staged(path);
    DatasetWriter writer(staged.draft(), explainFailureOf(path));
    writer.create(QStringLiteral("GPKG"));
    for (const LayerKind& kind : kindsFor(signature))
        writer.createLayer(kind.name, Table(kind, question, settings, {}, folderLayout).schema(crs));
    for (const auto& [item, value] :
         {std::pair(storedFormatItem, QByteArray::number(formatFor(signature))),
          std::pair(settingsItem, QJsonDocument(signature).toJson(QJsonDocument::Compact)),
          std::pair(crsItem, crsDefinition(crs).toUtf8())})
        GDALSetMetadataItem(writer.dataset(), item, value.constData(), nullptr);
    writer.execute(
        QStringLiteral("CREATE TABLE facilitycover_files (file TEXT PRIMARY KEY, fingerprint TEXT)"));
    writer.close();
    staged.moveIntoPlace();
    staged.keep();
}

ResultStore::ResultStore(const QString& path, const Question& question, const Settings& settings)
    : question_(question), settings_(settings), writer_(path, explainFailureOf(path)) {
    const GdalErrors errors;
    const int format = writer_.open("GPKG") ? storedFormatOf(writer_.dataset()) : 0;
    if (format > latestFormat)
        throw QgsProcessingException(tr("%1 was written by a later version of Facility Cover, in format %2. "
                                        "Update the plugin, or choose another output.")
                                         .arg(QDir::toNativeSeparators(path), QString::number(format)));
    if (format != 0)
        kinds_ = kindsFor(signature());
    // Another algorithm may have replaced a layer since.
    const auto isIntact = [&](const LayerKind& kind) {
        return layer(kind.role) && OGR_L_FindFieldIndex(layer(kind.role), "file", TRUE) >= 0;
    };
    if (format == 0 || !std::all_of(kinds().begin(), kinds().end(), isIntact))
        throw QgsProcessingException(
            tr("%1 cannot be resumed: it is damaged, or this algorithm did not write it. Choose another "
               "output, or turn RESUME off to replace it.")
                .arg(QDir::toNativeSeparators(path)));
}

bool ResultStore::hasDemand() const {
    return isSet(signature(), "DEMAND") || isSet(signature(), "DEMAND_RASTER");
}

QJsonObject ResultStore::signature() const {
    return QJsonDocument::fromJson(GDALGetMetadataItem(writer_.dataset(), settingsItem, nullptr)).object();
}

QgsCoordinateReferenceSystem ResultStore::crs() const {
    return QgsCoordinateReferenceSystem(
        QString::fromUtf8(GDALGetMetadataItem(writer_.dataset(), crsItem, nullptr)));
}

QMap<QString, QString> ResultStore::fingerprints() const {
    const GdalErrors errors;
    const auto rows = queryPairs(writer_.dataset(), "SELECT file, fingerprint FROM facilitycover_files");
    writer_.check(rows.has_value(), errors);
    return rows.value_or(QMap<QString, QString>());
}

QString ResultStore::nameField(bool existing) const {
    const LayerKind sites = sitesLayer();
    return Table(sites, question_, settings_, {}, folderLayout)
        .copyOf(existing, nameColumnOf(existing ? settings_.existing : settings_.allowed));
}

OGRLayerH ResultStore::layer(LayerRole role) const {
    const auto kind =
        std::find_if(kinds().begin(), kinds().end(), [&](const LayerKind& any) { return any.role == role; });
    return kind == kinds().end() ? nullptr : writer_.find(kind->name);
}

void ResultStore::upgrade() {
    begin();
    numberSites(writer_, kinds_);
    commit();
}

void ResultStore::remove(const QStringList& files) {
    if (files.isEmpty())
        return;
    for (const QString& file : files)
        writer_.execute(QStringLiteral("DELETE FROM facilitycover_files WHERE file = ") + sqlText(file));
    for (const LayerKind& kind : kinds())
        writer_.execute(
            QStringLiteral("DELETE FROM %1 WHERE file NOT IN (SELECT file FROM facilitycover_files)")
                .arg(kind.name));
}

/// Adds the columns that are missing. Files share a column where the name and the type agree.
std::vector<int> ResultStore::columnsFor(OGRLayerH layer, const QgsFields& fields) {
    OGRFeatureDefnH schema = OGR_L_GetLayerDefn(layer);
    std::vector<int> columns;
    for (const QgsField& field : fields) {
        for (int attempt = 1;; ++attempt) {
            const QString name = attempt == 1 ? field.name() : field.name() + '_' + QString::number(attempt);
            int column = OGR_FD_GetFieldIndex(schema, qUtf8Printable(name));
            if (column < 0)
                column = writer_.addField(layer, compat::field(name, compat::typeOf(field)));
            if (typeOfOgrField(OGR_FD_GetFieldDefn(schema, column)) == compat::typeOf(field) &&
                std::find(columns.begin(), columns.end(), column) == columns.end()) {
                columns.push_back(column);
                break;
            }
        }
    }
    return columns;
}

void ResultStore::add(const Outcome& outcome, int firstSiteId, const RunLog& log) {
    for (const LayerKind& kind : kinds()) {
        if (outcome.failed() && !kind.isSummary() && !(kind.regionRows && !outcome.strays.empty()))
            continue;
        Table table(kind, question_, settings_, outcome.job.setting->copiedFields, folderLayout, firstSiteId);
        OGRLayerH target = layer(kind.role);
        const DatasetWriter::Sheet sheet{target, columnsFor(target, table.fields())};
        table.write(outcome, [&](const QgsFeature& feature) {
            log.throwIfCancelled();
            writer_.addRow(sheet, feature);
        });
    }
}

void ResultStore::add(const QString& file, const QString& fingerprint, const std::vector<Outcome>& outcomes,
                      const RunLog& log) {
    // Numbering within the file keeps its rows the same, whichever other files are redone.
    int nextSiteId = 1;
    for (const Outcome& outcome : outcomes) {
        add(outcome, nextSiteId, log);
        for (const Answer& answer : outcome.answers)
            nextSiteId += static_cast<int>(answer.cover.sites.size());
    }
    writer_.execute(QStringLiteral("INSERT INTO facilitycover_files VALUES (%1, %2)")
                        .arg(sqlText(file), sqlText(fingerprint)));
}

void ResultStore::updateExtents() {
    for (const LayerKind& kind : kinds()) {
        if (!kind.isSummary())
            writer_.execute(QStringLiteral("RECOMPUTE EXTENT ON ") + kind.name);
    }
}

} // namespace facilitycover::plugin
