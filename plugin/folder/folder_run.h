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
    FolderRun(Settings& settings, const FolderSettings& folder, const FileReader& reader, RunLog& log);

    /// Returns the totals of all that the output will hold. `report` may be null.
    Totals cover(Narrator& narrator, Report* report);
    /// Lets go of the earlier results that this run outdates. A run that fails or is cancelled does not call
    /// it.
    void finish();

private:
    void findFiles();
    void protectOtherLayers() const;
    bool draftContinues(const QJsonObject& signature) const;
    void start(const QJsonObject& signature);
    /// Leaves in files_ only those that are missing or changed.
    void resume(const QJsonObject& signature);

    Settings& settings_;
    const FolderSettings& folder_;
    const FileReader& reader_;
    RunLog& log_;
    QLockFile lock_;
    std::vector<RegionFile> files_;
    /// The output, or the draft beside it while that holds an earlier run.
    QString storePath_;
    QSet<QString> outdated_; ///< stored files that have changed or left the folder
    std::optional<ResultStore> store_;
};

} // namespace facilitycover::plugin
