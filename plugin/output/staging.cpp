#include "output/staging.h"

#include "support/location.h"

#include <qgsexception.h>

#include <QDir>
#include <QThread>

#include <filesystem>

namespace facilitycover::plugin {
namespace {

constexpr QDir::Filters allEntries = QDir::AllEntries | QDir::Hidden | QDir::System | QDir::NoDotAndDotDot;

std::filesystem::path pathOf(const QString& path) {
    return path.toStdU16String();
}

/// On Windows a file cannot be moved while a virus scanner or an indexer reads it, as they do a new one.
std::error_code renamePatiently(const QString& from, const QString& to) {
    constexpr unsigned long longestPauseMs = 1000;
    std::error_code failure;
    for (unsigned long pauseMs = 10;; pauseMs *= 2) {
        std::filesystem::rename(pathOf(from), pathOf(to), failure);
        const bool mayPass =
            failure == std::errc::permission_denied || failure == std::errc::device_or_resource_busy;
        if (!mayPass || pauseMs > longestPauseMs)
            return failure;
        QThread::msleep(pauseMs);
    }
}

} // namespace

StagedFile::StagedFile(const QString& path) : path_(path), draft_(path) {
    const QFileInfo given(path);
    if (path.startsWith(QLatin1String("/vsi")))
        return;
    // A link stays, and leads to the new file.
    const QFileInfo file(given.isSymLink() && given.exists() &&
                                 QFileInfo(given.canonicalFilePath()).suffix() == given.suffix()
                             ? given.canonicalFilePath()
                             : given.absoluteFilePath());
    path_ = file.filePath();
    folder_ = std::make_unique<QTemporaryDir>(file.path() + QStringLiteral("/.facilitycover-XXXXXX"));
    if (!folder_->isValid() || !QDir(folder_->path()).mkdir("new") || !QDir(folder_->path()).mkdir("old"))
        throw QgsProcessingException(tr("Nothing can be written in %1: %2. Choose another place.")
                                         .arg(QDir::toNativeSeparators(file.path()), folder_->errorString()));
    draft_ = folder_->filePath("new/" + file.fileName());
}

StagedFile::~StagedFile() {
    for (auto move = moves_.rbegin(); move != moves_.rend(); ++move) {
        // After a failure the folder may hold the only copy.
        if (renamePatiently(move->second, move->first))
            folder_->setAutoRemove(false);
    }
}

void StagedFile::copyEarlier() {
    for (const QString& file : folder_ ? filesOfDataset(path_) : QStringList()) {
        const QString copy = folder_->filePath("new/" + QFileInfo(file).fileName());
        std::error_code failure;
        if (QFileInfo::exists(file) && !QFileInfo::exists(copy))
            std::filesystem::copy(pathOf(file), pathOf(copy), std::filesystem::copy_options::recursive,
                                  failure);
        if (failure)
            throw QgsProcessingException(
                tr("%1 cannot be added to, since no copy of it can be made: %2.")
                    .arg(QDir::toNativeSeparators(file), QString::fromLocal8Bit(failure.message().c_str())));
    }
}

void StagedFile::take(const QString& file) {
    // A database that another program has open keeps its last pages in a second file.
    for (const QString& part : filesOfDataset(file)) {
        if (QFileInfo::exists(part))
            move(part, draft_ + part.mid(file.size()));
    }
}

void StagedFile::move(const QString& from, const QString& to) {
    if (const std::error_code failure = renamePatiently(from, to))
        throw QgsProcessingException(
            tr("%1 could not be replaced: %2. Close it in any program that has it open, or choose another "
               "place.")
                .arg(QDir::toNativeSeparators(path_), QString::fromLocal8Bit(failure.message().c_str())));
    moves_.emplace_back(from, to);
}

void StagedFile::moveIntoPlace() {
    if (!folder_)
        return;
    const QDir place = QFileInfo(path_).dir();
    const QDir drafts(folder_->filePath("new"));
    const QStringList names = drafts.entryList(allEntries);
    // An index or a journal of the earlier dataset would damage the new one.
    QStringList earlier = filesOfDataset(path_);
    for (const QString& name : names) {
        earlier << place.filePath(name);
        if (const QFileInfo old(place.filePath(name)); old.isFile())
            QFile::setPermissions(drafts.filePath(name), old.permissions());
    }
    for (const QString& file : std::as_const(earlier)) {
        const QFileInfo old(file);
        // Where case is overlooked, a.SHX has just left as a.shx, though a drive's cache may still show it.
        if (QFileInfo::exists(folder_->filePath("old/" + old.fileName())))
            continue;
        // A folder is a dataset only where the new one is a folder too.
        if (old.exists() && (!old.isDir() || QFileInfo(drafts.filePath(old.fileName())).isDir()))
            move(file, folder_->filePath("old/" + old.fileName()));
    }
    for (const QString& name : names)
        move(drafts.filePath(name), place.filePath(name));
}

} // namespace facilitycover::plugin
