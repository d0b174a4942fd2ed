#include "folder/region_files.h"

#include "reading/file_kinds.h"
#include "reading/shapefile.h"
#include "support/location.h"
#include "support/name_list.h"

#include <qgsexception.h>

#include <QCoreApplication>
#include <QCryptographicHash>
#include <QDir>
#include <QRegularExpression>

#include <algorithm>
#include <filesystem>
#include <map>

namespace facilitycover::plugin {
namespace {

struct FileText {
    Q_DECLARE_TR_FUNCTIONS(RegionFiles)
};

constexpr qint64 hashBlockBytes = 1 << 20;

/// macOS stores a letter and its accent apart.
QString composed(const QString& name) {
    return name.normalized(QString::NormalizationForm_C);
}

/// Only * and ? are special, since brackets are common in the names of files.
QRegularExpression wildcard(const QString& pattern) {
    QString expression = QRegularExpression::escape(composed(pattern));
    expression.replace(QLatin1String("\\*"), QLatin1String(".*")).replace(QLatin1String("\\?"), ".");
    return QRegularExpression(QRegularExpression::anchoredPattern(expression),
                              QRegularExpression::CaseInsensitiveOption |
                                  QRegularExpression::DotMatchesEverythingOption);
}

/// Qt's own listing drops a name that is not valid in the system's encoding, without a word.
template <class Letter>
std::pair<QString, bool> decodedName(const std::basic_string<Letter>& name) {
    if constexpr (sizeof(Letter) == 1) {
        const QString text = QFile::decodeName(name.c_str());
        return {text, QFile::encodeName(text) == name.c_str()};
    } else {
        return {QString::fromStdWString(name), true};
    }
}

class FolderWalk {
public:
    FolderWalk(const FolderSettings& settings, const RunLog& log)
        : root_(QDir(settings.folder).absolutePath()), recursive_(settings.recursive), log_(log) {
        for (const QString& pattern : settings.pattern.split(';'))
            patterns_.emplace_back(pattern.trimmed(), wildcard(pattern.trimmed()));
        walk({});
    }

    FolderListing listing;

private:
    /// `folder` is relative, and ends in a slash unless it is empty.
    void walk(const QString& folder) {
        namespace fs = std::filesystem;
        std::error_code failure;
        for (fs::directory_iterator entry(fs::path(root_.filePath(folder).toStdU16String()), failure), end;
             !failure && entry != end; entry.increment(failure)) {
            log_.throwIfCancelled();
            const auto [own, isValid] = decodedName(entry->path().filename().native());
            const QString name = folder + own;
            std::error_code unknown;
            const bool isFolder = entry->is_directory(unknown) && suffixOf(name) != QLatin1String("gdb");
            if (isSystemLitter(name) || own.startsWith(QLatin1String(".facilitycover-")) ||
                (isFolder && !recursive_))
                continue;
            // A junction on Windows is no symbolic link, and can lead in a circle too.
            const bool isLink = !fs::is_directory(entry->symlink_status(unknown));
            const bool isSpecial = entry->is_other(unknown) || (isFolder && isLink);
            if (!isValid || isSpecial || own.startsWith('.'))
                passOver(name, isFolder,
                         !isValid    ? Reason::BadName
                         : isSpecial ? Reason::Special
                                     : Reason::Hidden);
            else if (isFolder)
                walk(name + '/');
            else
                addFile(name); // A broken link gets a failed row.
        }
        if (failure && folder.isEmpty())
            throw QgsProcessingException(FileText::tr("FOLDER cannot be read: %1. Check its permissions.")
                                             .arg(QString::fromLocal8Bit(failure.message().c_str())));
        if (failure)
            passOver(folder.chopped(1), true, Reason::Unreadable);
    }

    using Reason = FolderListing::Reason;

    bool matches(const QString& name, bool bySuffix) const {
        return std::any_of(patterns_.begin(), patterns_.end(), [&](const auto& pattern) {
            return (!bySuffix || suffixOf(pattern.first) == suffixOf(name)) &&
                   pattern.second.match(composed(pattern.first.contains('/') ? name : name.section('/', -1)))
                       .hasMatch();
        });
    }

    void passOver(const QString& name, bool isFolder, Reason reason) {
        if (isFolder || matches(name, false))
            listing.passedOver.push_back({{isFolder ? name + '/' : name, root_.filePath(name)}, reason});
    }

    void addFile(const QString& name) {
        const RegionFile file{name, root_.filePath(name)};
        const bool isKnown = kindOfFile(name) != FileKind::Unknown;
        if (isKnown)
            listing.datasets.push_back(file);
        if (isKnown && matches(name, !isUsualDataset(name) && suffixOf(name) != QLatin1String("zip")))
            listing.chosen.push_back(file);
        else
            passOver(name, false, isKnown ? Reason::NotAskedFor : Reason::UnknownFormat);
    }

    QDir root_;
    bool recursive_;
    const RunLog& log_;
    std::vector<std::pair<QString, QRegularExpression>> patterns_;
};

/// Those of a dataset's own are read with it, or hold nothing to read.
void dropCompanions(FolderListing& listing) {
    QSet<QString> companions;
    for (const RegionFile& file : listing.datasets) {
        for (const QString& part : filesOfDataset(file.name).mid(1))
            companions << part.toLower();
        for (const char* suffix : {"prj", "qml", "qmd", "sld", "lyr", "idx"})
            companions << QString(stemOfFile(file.name) + suffix).toLower();
        companions << QString(file.name + ".xml").toLower() << QString(file.name + ".aux.xml").toLower();
    }
    const auto belongs = [&](const FolderListing::PassedOver& passed) {
        return companions.contains(passed.file.name.toLower());
    };
    listing.passedOver.erase(std::remove_if(listing.passedOver.begin(), listing.passedOver.end(), belongs),
                             listing.passedOver.end());
}

} // namespace

FolderListing listFolder(const FolderSettings& settings, const RunLog& log) {
    if (settings.folder.isEmpty() || !QDir(settings.folder).exists())
        throw QgsProcessingException(FileText::tr("FOLDER must be a folder that exists, and %1 is not one.")
                                         .arg(QDir::toNativeSeparators(settings.folder)));
    FolderListing listing = FolderWalk(settings, log).listing;
    dropCompanions(listing);
    std::sort(listing.chosen.begin(), listing.chosen.end(),
              [](const auto& a, const auto& b) { return a.name < b.name; });
    return listing;
}

QStringList FolderListing::warnings(const QStringList& ownFiles) const {
    const std::map<Reason, QString> texts{
        {Reason::NotAskedFor,
         FileText::tr("Files passed over, since PATTERN does not name their suffix, as *.kml would: %1.")},
        {Reason::UnknownFormat,
         FileText::tr("Files passed over, since they are of no format that is read, or lack "
                      "their main file: %1.")},
        {Reason::Hidden, FileText::tr("Passed over as hidden: %1.")},
        {Reason::Special, FileText::tr("Passed over as links to folders, devices or pipes: %1.")},
        {Reason::BadName,
         FileText::tr("Passed over, since their names are not valid in the system's encoding: %1. "
                      "Rename them.")},
        {Reason::Unreadable,
         FileText::tr("Folders passed over, since they cannot be read: %1. Check their permissions.")}};
    std::map<Reason, QStringList> names;
    for (const PassedOver& passed : passedOver) {
        const auto isIt = [&](const QString& own) { return sameFile(own, passed.file.path); };
        if (std::none_of(ownFiles.begin(), ownFiles.end(), isIt))
            names[passed.reason] << passed.file.name;
    }
    constexpr int mostNames = 1000;
    QStringList sentences;
    for (auto& [reason, list] : names) {
        list.sort();
        sentences << texts.at(reason).arg(nameList(list, mostNames));
    }
    return sentences;
}

QString fingerprintOf(const RegionFile& file, const RunLog& log) {
    // A GeoPackage that is open in QGIS keeps its latest edits in a second file.
    QStringList paths{file.path, file.path + QStringLiteral("-wal")};
    if (kindOfFile(file.path) == FileKind::Shapefile)
        paths = shapefileParts(file.path).values();
    else if (kindOfFile(file.path) == FileKind::Text)
        paths << stemOfFile(file.path) + "csvt" << stemOfFile(file.path) + "prj";
    else if (!Location{{}, file.path}.isSqlite())
        paths << filesOfDataset(file.path).mid(1);
    if (QFileInfo(file.path).isDir()) {
        for (const QFileInfo& part : QDir(file.path).entryInfoList(QDir::Files, QDir::Name))
            paths << part.filePath();
    }
    QCryptographicHash hash(QCryptographicHash::Sha1);
    for (const QString& path : std::as_const(paths)) {
        QFile part(path);
        if (!part.open(QIODevice::ReadOnly))
            continue;
        for (QByteArray block; !(block = part.read(std::min(hashBlockBytes, part.size()))).isEmpty();
             hash.addData(block))
            log.throwIfCancelled();
    }
    return QString::fromLatin1(hash.result().toHex());
}

} // namespace facilitycover::plugin
