#pragma once

#include "folder/file_jobs.h"
#include "folder/result_store.h"
#include "presentation/report.h"
#include "solving/narration.h"

#include <QLockFile>

#include <optional>

namespace facilitycover::plugin {

/// Covers the files of a folder into a GeoPackage, from the start or from where an earlier run ended.
/// No earlier result goes before the one that replaces it is stored.
class FolderRun {
    Q_DECLARE_TR_FUNCTIONS(FolderRun)

public:
    /// Finds the files, and makes or opens the output. Sets the outputs' CRS in `settings`, which `reader`
    /// shares. Throws QgsProcessingException before anything is changed.
    FolderRun(const Question& question, Settings& settings, const FolderSettings& folder,
              const FileJobs& reader, RunLog& log);

    /// The output's layers.
    std::vector<LayerKind> layers() const;
    /// Returns the totals of all that the output will hold. `report` may be null.
    Totals cover(Narrator& narrator, Report* report);
    /// Lets go of the earlier results that this run outdates. A run that fails or is cancelled does not call
    /// it.
    void finish();

private:
    /// A file whose jobs are in the pool.
    struct OpenFile {
        QString name;
        QString fingerprint;
        std::size_t jobs = 0;
        std::vector<Outcome> outcomes = {};
    };

    void findFiles();
    void protectOtherLayers() const;
    bool draftContinues(const QJsonObject& signature) const;
    void start(const QJsonObject& signature);
    /// Leaves in files_ only those that are missing, changed or worth another try.
    void resume(const QJsonObject& signature);
    void store(OpenFile file);

    const Question& question_;
    Settings& settings_;
    const FolderSettings& folder_;
    const FileJobs& reader_;
    RunLog& log_;
    QLockFile lock_;
    std::vector<RegionFile> files_;
    /// The output, or the draft beside it while that holds an earlier run.
    QString storePath_;
    QSet<QString> outdated_;             ///< stored files that have changed or left the folder
    QMap<QString, QStringList> retried_; ///< unchanged files, with the messages of their failures
    std::vector<OpenFile> nowFailing_;   ///< outdated ones, whose earlier rows stay until the end
    std::optional<ResultStore> store_;
};

} // namespace facilitycover::plugin
