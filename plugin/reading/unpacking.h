#pragma once

/// \file
/// Finds the datasets in a file, a folder or a ZIP, at any depth.

#include "support/run_log.h"

#include <QTemporaryDir>

#include <exception>
#include <optional>
#include <vector>

namespace facilitycover::plugin {

/// Temporary files that last as long as it does.
class Workspace {
public:
    /// A new, empty folder, with its closing slash. Throws QgsProcessingException.
    QString newFolder();

private:
    std::optional<QTemporaryDir> root_;
    int folders_ = 0;
};

struct FoundDataset {
    QString member; ///< its path within a ZIP or a folder; empty for a file that was given itself
    QString path;   ///< on disk
    std::exception_ptr failure = {}; ///< why it could not be unpacked
};

/// Those of a ZIP come in its order, the top level first. Throws QgsProcessingException when there are none,
/// or when they are too large.
std::vector<FoundDataset> findDatasets(const QString& path, Workspace& workspace, const RunLog& log);

/// Throws QgsProcessingException when the file is a ZIP, by any name, that is damaged or too large.
void checkArchive(const QString& path, const RunLog& log);

} // namespace facilitycover::plugin
