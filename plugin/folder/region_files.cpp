#include "folder/region_files.h"

#include "reading/shapefile.h"
#include "support/gdal_support.h"

#include <qgsexception.h>

#include <QCoreApplication>
#include <QCryptographicHash>
#include <QDirIterator>
#include <QRegularExpression>

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

struct FileText {
    Q_DECLARE_TR_FUNCTIONS(RegionFiles)
};

constexpr qint64 hashBlockBytes = 1 << 20;

QString suffixOf(const QString& path) {
    return QFileInfo(path).suffix().toLower();
}

/// macOS leaves a "._" twin of every file in ZIPs and on shared drives.
bool isUsualDataset(const QString& path) {
    return QStringList{"shp", "gpkg", "geojson"}.contains(suffixOf(path)) &&
           !QFileInfo(path).fileName().startsWith(QLatin1String("._"));
}

/// macOS stores a letter and its accent apart.
QString composed(const QString& name) {
    return name.normalized(QString::NormalizationForm_C);
}

/// Only * and ? are special, since brackets are common in the names of files.
QRegularExpression wildcard(const QString& pattern) {
    QString expression = QRegularExpression::escape(composed(pattern));
    expression.replace(QLatin1String("\\*"), QLatin1String(".*")).replace(QLatin1String("\\?"), ".");
    return QRegularExpression(QRegularExpression::anchoredPattern(expression),
                              QRegularExpression::CaseInsensitiveOption);
}

bool matches(const QString& name, const QString& pattern, const QRegularExpression& expression) {
    const QString suffix = suffixOf(name);
    const bool askedFor = QStringList{"json", "kml", "fgb"}.contains(suffix) && suffixOf(pattern) == suffix;
    return (isUsualDataset(name) || suffix == QLatin1String("zip") || askedFor) &&
           expression.match(composed(pattern.contains('/') ? name : name.section('/', -1))).hasMatch();
}

} // namespace

std::vector<RegionFile> findRegionFiles(const FolderSettings& settings, const RunLog& log) {
    const QDir folder(settings.folder);
    if (settings.folder.isEmpty() || !folder.exists())
        throw QgsProcessingException(FileText::tr("FOLDER must be a folder that exists, and %1 is not one.")
                                         .arg(QDir::toNativeSeparators(settings.folder)));
    std::vector<std::pair<QString, QRegularExpression>> patterns;
    for (const QString& pattern : settings.pattern.split(';'))
        patterns.emplace_back(pattern.trimmed(), wildcard(pattern.trimmed()));

    std::vector<RegionFile> files;
    // System adds broken links, which then get a failed row.
    QDirIterator entries(folder.absolutePath(), QDir::Files | QDir::System,
                         settings.recursive ? QDirIterator::Subdirectories : QDirIterator::NoIteratorFlags);
    while (entries.hasNext()) {
        log.throwIfCancelled();
        const QString path = entries.next();
        const QString name = folder.relativeFilePath(path);
        if ((entries.fileInfo().isFile() || !entries.fileInfo().exists()) &&
            std::any_of(patterns.begin(), patterns.end(),
                        [&](const auto& pattern) { return matches(name, pattern.first, pattern.second); }))
            files.push_back({name, path});
    }
    std::sort(files.begin(), files.end(), [](const auto& a, const auto& b) { return a.name < b.name; });
    return files;
}

QStringList datasetsOf(const RegionFile& file) {
    if (suffixOf(file.path) != QLatin1String("zip"))
        return {file.path};
    const GdalErrors errors;
    const QString archive = QStringLiteral("/vsizip/") + file.path + '/';
    const CPLStringList members(VSIReadDirRecursive(qUtf8Printable(archive)));
    if (members.empty())
        throw QgsProcessingException(
            FileText::tr("The ZIP is truncated, damaged or empty. Copy or download it again."));
    QStringList datasets;
    for (int k = 0; k < members.size(); ++k) {
        if (const QString member = QString::fromUtf8(members[k]); isUsualDataset(member))
            datasets << archive + member;
    }
    if (datasets.isEmpty())
        throw QgsProcessingException(FileText::tr(
            "The ZIP holds no shapefile, GeoPackage or GeoJSON file. Leave it out with PATTERN."));
    datasets.sort();
    return datasets;
}

QString fingerprintOf(const RegionFile& file, const RunLog& log) {
    // A GeoPackage that is open in QGIS keeps its latest edits in a second file.
    const QStringList paths = suffixOf(file.path) == QLatin1String("shp")
                                  ? shapefileParts(file.path).values()
                                  : QStringList{file.path, file.path + QStringLiteral("-wal")};
    QCryptographicHash hash(QCryptographicHash::Sha1);
    for (const QString& path : paths) {
        QFile part(path);
        if (!part.open(QIODevice::ReadOnly))
            continue;
        for (QByteArray block; !(block = part.read(hashBlockBytes)).isEmpty(); hash.addData(block))
            log.throwIfCancelled();
    }
    return QString::fromLatin1(hash.result().toHex());
}

} // namespace facilitycover::plugin
