#pragma once

#include <QCoreApplication>
#include <QTemporaryDir>

#include <memory>
#include <vector>

namespace facilitycover::plugin {

/// A dataset that is written in a hidden folder beside its place, and moved there only when it is whole.
/// Until then an earlier one stays as it is. Whatever fails throws QgsProcessingException.
class StagedFile {
    Q_DECLARE_TR_FUNCTIONS(StagedFile)

public:
    explicit StagedFile(const QString& path);
    /// Brings the earlier dataset back, unless keep() was called.
    ~StagedFile();
    StagedFile(const StagedFile&) = delete;
    StagedFile& operator=(const StagedFile&) = delete;

    /// Where to write. For GDAL's virtual files, which cannot be moved, the place itself.
    const QString& draft() const { return draft_; }
    /// Starts the draft as a copy of the earlier dataset.
    void copyEarlier();
    /// Makes a finished file the draft.
    void take(const QString& file);

    void moveIntoPlace();
    void keep() { moves_.clear(); }

private:
    void move(const QString& from, const QString& to);

    QString path_;
    QString draft_;
    std::unique_ptr<QTemporaryDir> folder_;
    std::vector<std::pair<QString, QString>> moves_;
};

} // namespace facilitycover::plugin
