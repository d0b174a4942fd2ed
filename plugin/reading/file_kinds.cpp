#include "reading/file_kinds.h"

#include <QDir>
#include <QHash>
#include <QStringList>

namespace facilitycover::plugin {

QString folderOfFile(const QString& path) {
    return path.left(QDir::fromNativeSeparators(path).lastIndexOf('/') + 1);
}

QString suffixOf(const QString& path) {
    const auto dot = path.lastIndexOf('.');
    return dot >= folderOfFile(path).size() ? path.mid(dot + 1).toLower() : QString();
}

QString stemOfFile(const QString& path) {
    const auto dot = path.lastIndexOf('.');
    return dot >= folderOfFile(path).size() ? path.left(dot + 1) : path;
}

FileKind kindOfFile(const QString& path) {
    static const QHash<QString, FileKind> kinds = [] {
        QHash<QString, FileKind> all{{"shp", FileKind::Shapefile}, {"kml", FileKind::Kml}};
        const auto add = [&](FileKind kind, const QStringList& suffixes) {
            for (const QString& suffix : suffixes)
                all.insert(suffix, kind);
        };
        add(FileKind::Binary, {"gpkg", "fgb", "sqlite", "tab", "mif", "dxf", "gdb"});
        add(FileKind::Markup, {"geojson", "json", "topojson", "geojsonl", "geojsons", "gpx", "gml"});
        add(FileKind::Text, {"csv", "tsv", "psv", "txt"});
        add(FileKind::Spreadsheet, {"xlsx", "xlsm", "xls", "ods"});
        add(FileKind::Archive, {"zip", "kmz", "shz"});
        return all;
    }();
    return kinds.value(suffixOf(path), FileKind::Unknown);
}

bool isTableFile(const QString& path) {
    return kindOfFile(path) == FileKind::Text || kindOfFile(path) == FileKind::Spreadsheet;
}

bool isOsmFile(const QString& path) {
    return QStringList{"osm", "pbf"}.contains(suffixOf(path));
}

bool isUsualDataset(const QString& path) {
    return QStringList{"shp", "gpkg", "geojson"}.contains(suffixOf(path));
}

bool isSystemLitter(const QString& path) {
    const QString name = path.section('/', -1);
    return name.startsWith(QLatin1String("._")) || path.split('/').contains(QLatin1String("__MACOSX")) ||
           QStringList{".DS_Store", "Thumbs.db", "desktop.ini"}.contains(name, Qt::CaseInsensitive);
}

} // namespace facilitycover::plugin
