#include "reading/unpacking.h"

#include "reading/archive.h"
#include "reading/damage.h"
#include "reading/file_kinds.h"

#include <QDirIterator>
#include <QRegularExpression>

#include <algorithm>
#include <map>

namespace facilitycover::plugin {
namespace {

struct UnpackText {
    Q_DECLARE_TR_FUNCTIONS(Unpacking)
};

/// A ZIP can hold itself.
constexpr int deepestZip = 3;
constexpr std::size_t mostDatasets = 10000;

bool isZippedSheet(const QString& path) {
    return kindOfFile(path) == FileKind::Spreadsheet && suffixOf(path) != QLatin1String("xls");
}

/// A file geodatabase is a folder, and any other dataset a file.
QString datasetOfMember(const QString& name) {
    const QString folder = name.section('/', 0, -2);
    return suffixOf(folder) == QLatin1String("gdb") ? folder : name;
}

bool isCompanionFile(const QString& name) {
    static const QStringList suffixes{"shx", "dbf", "prj", "cpg", "mid",  "dat",     "map",
                                      "id",  "ind", "xsd", "gfs", "csvt", "gpkg-wal"};
    return suffixes.contains(suffixOf(name));
}

/// One that any file system takes, and that cannot lead out of its folder.
QString harmlessName(const QString& name) {
    constexpr int longestName = 60;
    QString last = name.section('/', -1).right(longestName);
    for (QChar& letter : last)
        letter = letter.unicode() < ' ' || QStringLiteral("<>:\"|?*").contains(letter) ? QChar('_') : letter;
    // To Windows these are devices, whatever suffix follows.
    static const QRegularExpression device(QStringLiteral(R"(^(con|prn|aux|nul|(com|lpt)\d) *(\.|$))"),
                                           QRegularExpression::CaseInsensitiveOption);
    if (last.contains(device))
        last.prepend('_');
    return last.isEmpty() || last.endsWith('.') ? last + '_' : last;
}

class Unpacker {
public:
    Unpacker(Workspace& workspace, const RunLog& log) : workspace_(workspace), log_(log) {}

    void add(const FoundDataset& dataset, int depth) {
        if (kindOfFile(dataset.path) == FileKind::Archive) {
            addArchive(dataset, depth);
            return;
        }
        if (isZippedSheet(dataset.path))
            Archive(dataset.path, log_).verify(bytesLeft_);
        found.push_back(dataset);
    }

    std::vector<FoundDataset> found;

private:
    struct Packed {
        QString name;
        std::vector<Archive::Member> parts;
    };

    static std::vector<Packed> datasetsIn(const Archive& archive) {
        std::multimap<QString, Archive::Member> companions;
        std::map<QString, std::size_t> geodatabases;
        std::vector<Packed> datasets;
        for (const Archive::Member& member : archive.members()) {
            const QString name = datasetOfMember(member.name);
            if (isSystemLitter(member.name))
                continue;
            if (name != member.name) {
                const auto [place, isNew] = geodatabases.emplace(name, datasets.size());
                (isNew ? datasets.emplace_back(Packed{name, {}}) : datasets[place->second])
                    .parts.push_back(member);
            } else if (kindOfFile(name) != FileKind::Unknown) {
                datasets.push_back({name, {member}});
            } else if (isCompanionFile(name)) {
                companions.emplace(stemOfFile(name).toLower(), member);
            }
        }
        if (datasets.size() > mostDatasets)
            throw tooMany();
        for (Packed& dataset : datasets)
            addCompanions(dataset, companions);
        std::stable_partition(datasets.begin(), datasets.end(),
                              [](const Packed& dataset) { return !dataset.name.contains('/'); });
        return datasets;
    }

    /// One of each suffix. Where two datasets differ only in case, each keeps its own.
    static void addCompanions(Packed& dataset, const std::multimap<QString, Archive::Member>& companions) {
        const QString stem = stemOfFile(dataset.name);
        std::map<QString, Archive::Member> chosen;
        constexpr int mostTwins = 100;
        auto [part, end] = companions.equal_range(stem.toLower());
        for (int k = 0; part != end && k < mostTwins; ++part, ++k) {
            const QString suffix = suffixOf(part->second.name);
            if (part->second.name.startsWith(stem) || chosen.count(suffix) == 0)
                chosen[suffix] = part->second;
        }
        for (const auto& [suffix, member] : chosen)
            dataset.parts.push_back(member);
    }

    static QgsProcessingException tooMany() {
        return QgsProcessingException(
            UnpackText::tr("The ZIP holds more than the limit of %L1 datasets. Unpack it into a folder.")
                .arg(mostDatasets));
    }

    QString extract(const Archive& archive, const Packed& dataset) {
        const QString name = harmlessName(dataset.name);
        const QString stem = workspace_.newFolder() + stemOfFile(name);
        const QString path = stem + suffixOf(name);
        for (const Archive::Member& part : dataset.parts) {
            const bool isInside = datasetOfMember(part.name) != part.name && QDir().mkpath(path);
            archive.extract(part,
                            isInside ? path + '/' + harmlessName(part.name) : stem + suffixOf(part.name));
        }
        return path;
    }

    void addArchive(const FoundDataset& zip, int depth) {
        if (depth > deepestZip)
            throw QgsProcessingException(
                UnpackText::tr("The ZIP lies within %1 others. Unpack them first.").arg(deepestZip));
        const Archive archive(zip.path, log_);
        const std::vector<Packed> datasets = datasetsIn(archive);
        if (datasets.empty())
            throw QgsProcessingException(UnpackText::tr(
                "The ZIP holds no shapefile, GeoPackage, GeoJSON or KML file, table or other dataset that is "
                "known by its suffix. Unpack it and give the file that you need, or leave it out."));
        datasetCount_ += datasets.size();
        if (datasetCount_ > mostDatasets)
            throw tooMany();
        for (const Packed& dataset : datasets)
            Archive::spend(dataset.parts, bytesLeft_);
        for (const Packed& dataset : datasets) {
            const QString member = zip.member.isEmpty() ? dataset.name : zip.member + '/' + dataset.name;
            try {
                add({member, extract(archive, dataset)}, depth + 1);
            } catch (const QgsProcessingException&) {
                found.push_back({member, {}, std::current_exception()});
            }
        }
    }

    Workspace& workspace_;
    const RunLog& log_;
    quint64 bytesLeft_ = maxUnpackedBytes;
    std::size_t datasetCount_ = 0;
};

} // namespace

QString Workspace::newFolder() {
    if (!root_)
        root_.emplace(QDir::tempPath() + QStringLiteral("/facilitycover-XXXXXX"));
    const QString name = QString::number(++folders_);
    if (!root_->isValid() || !QDir(root_->path()).mkdir(name))
        throw noTemporaryRoom(root_->isValid() ? qt_error_string() : root_->errorString());
    return root_->filePath(name) + '/';
}

std::vector<FoundDataset> findDatasets(const QString& path, Workspace& workspace, const RunLog& log) {
    Unpacker unpacker(workspace, log);
    if (!QFileInfo(path).isDir()) {
        unpacker.add({{}, path}, 0);
        return unpacker.found;
    }
    // GDAL takes a folder of shapefiles as their layers, in the order in which the system lists them.
    for (QDirIterator files(path, {"*.shp"}, QDir::Files); files.hasNext();) {
        const QString file = files.next();
        unpacker.add({files.fileName(), file}, 0);
    }
    if (unpacker.found.empty())
        return {{{}, path}};
    return unpacker.found;
}

void checkArchive(const QString& path, const RunLog& log) {
    quint64 bytesLeft = maxUnpackedBytes;
    if ((kindOfFile(path) == FileKind::Archive || isZippedSheet(path)) && QFileInfo(path).isFile())
        Archive(path, log).verify(bytesLeft);
}

} // namespace facilitycover::plugin
