#include "support/location.h"

#include <qgsdatasourceuri.h>
#include <qgsproviderregistry.h>

#include <QDir>
#include <QFileInfo>
#include <QTemporaryDir>

#include <filesystem>

namespace facilitycover::plugin {
namespace {

/// Windows and macOS usually overlook case, and macOS how an accent is stored. Only the file system knows.
bool namesOneFileIn(const QString& folder, const QString& name, const QString& other) {
    const auto folded = [](const QString& text) {
        return text.normalized(QString::NormalizationForm_C).toCaseFolded();
    };
    if (folded(name) != folded(other))
        return false;
    const QTemporaryDir trial(folder + QStringLiteral("/.facilitycover-XXXXXX"));
    return trial.isValid() && QDir(trial.path()).mkdir(name) && QFileInfo::exists(trial.filePath(other));
}

} // namespace

bool Location::isSqlite() const {
    return provider == QLatin1String("spatialite") || hasSuffix("gpkg") || hasSuffix("sqlite") ||
           hasSuffix("db") || hasSuffix("sqlite3");
}

QString Location::name() const {
    return isOnServer() ? QgsDataSourceUri(uri).table() : QDir::toNativeSeparators(path);
}

Location locationOfSource(const QString& parameter, const QString& provider, const QString& source) {
    if (provider != QLatin1String("ogr")) {
        const QgsDataSourceUri uri(source);
        if (provider == QLatin1String("spatialite"))
            return {parameter, uri.database(), uri.table(), provider, source, uri.sql()};
        if (!uri.table().isEmpty())
            return {parameter, {}, {}, provider, source};
    }
    const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(provider, source);
    return {parameter, parts.value("path").toString(),  parts.value("layerName").toString(), {},
            {},        parts.value("subset").toString()};
}

bool sameFile(const QString& path, const QString& other) {
    if (path.isEmpty() || other.isEmpty())
        return false;
    const auto resolved = [](const QFileInfo& file) {
        const QString folder = QFileInfo(file.absolutePath()).canonicalFilePath();
        return folder.isEmpty() ? file.absoluteFilePath() : folder + '/' + file.fileName();
    };
    const auto equivalent = [](const QString& a, const QString& b) {
        std::error_code missing;
        return std::filesystem::equivalent(a.toStdU16String(), b.toStdU16String(), missing);
    };
    const QFileInfo one(path), two(other);
    if (equivalent(path, other) || resolved(one) == resolved(two))
        return true;
    return !one.exists() && !two.exists() && equivalent(one.absolutePath(), two.absolutePath()) &&
           namesOneFileIn(one.absolutePath(), one.fileName(), two.fileName());
}

QStringList filesOfDataset(const QString& path) {
    const QString suffix = QFileInfo(path).suffix();
    QStringList files{path};
    if (Location{{}, path}.isSqlite())
        return files << path + "-journal" << path + "-wal" << path + "-shm" << path + ".aux.xml";
    const QStringList shapefile{"shp", "shx", "dbf", "prj", "cpg", "qpj", "qix", "sbn", "sbx"};
    const QMap<QString, QStringList> companions{
        {"shp", shapefile}, {"dbf", shapefile},      {"mif", {"mid"}},
        {"csv", {"csvt"}},  {"gml", {"xsd", "gfs"}}, {"tab", {"dat", "id", "map", "ind"}}};
    for (const QString& companion : companions.value(suffix.toLower()))
        files << path.chopped(suffix.size()) + companion << path.chopped(suffix.size()) + companion.toUpper();
    files.removeDuplicates();
    return files;
}

} // namespace facilitycover::plugin
