#pragma once

/// \file
/// Finds the region files of a folder.

#include "support/run_log.h"

#include <QString>
#include <QStringList>

#include <vector>

namespace facilitycover::plugin {

/// The parameters that only coverfolder has.
struct FolderSettings {
    QString folder;
    QString pattern; ///< wildcards, separated by semicolons
    bool recursive = false;
    QString encoding; ///< of the text that declares none; may be empty
    bool resume = false;
    QString output;
    QString report; ///< may be empty
};

struct RegionFile {
    QString name; ///< relative to the folder, with forward slashes
    QString path;
};

/// In the order of their names, on any system. Throws QgsProcessingException when there is no such folder.
std::vector<RegionFile> findRegionFiles(const FolderSettings& settings, const RunLog& log);

/// What GDAL has to open: the file itself, or the members of a ZIP. Throws QgsProcessingException.
QStringList datasetsOf(const RegionFile& file);

/// A hash of the file and its companions. Dates would not survive a copy of the folder.
QString fingerprintOf(const RegionFile& file, const RunLog& log);

} // namespace facilitycover::plugin
