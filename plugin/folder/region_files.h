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
    bool resume = false;
    QString output;
    QString report;           ///< may be empty
    bool writesCells = false; ///< of DEMAND_RASTER, to the layers assigned and links
};

struct RegionFile {
    QString name; ///< relative to the folder, with forward slashes
    QString path;
};

struct FolderListing {
    enum class Reason { NotAskedFor, UnknownFormat, Hidden, Special, BadName, Unreadable };
    struct PassedOver {
        RegionFile file;
        Reason reason;
    };

    std::vector<RegionFile> chosen;     ///< in the order of their names, on any system
    std::vector<RegionFile> datasets;   ///< whether PATTERN takes them or not
    std::vector<PassedOver> passedOver; ///< although PATTERN does not leave them out

    /// They name what is passed over, apart from the run's own inputs and outputs.
    QStringList warnings(const QStringList& ownFiles) const;
};

/// Throws QgsProcessingException when there is no such folder.
FolderListing listFolder(const FolderSettings& settings, const RunLog& log);

/// A hash of the file and its companions. Dates would not survive a copy of the folder.
QString fingerprintOf(const RegionFile& file, const RunLog& log);

} // namespace facilitycover::plugin
