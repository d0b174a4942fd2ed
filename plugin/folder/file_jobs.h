#pragma once

/// \file
/// Turns the files of a folder into jobs.

#include "folder/region_files.h"
#include "output/destinations.h"
#include "solving/job.h"

namespace facilitycover::plugin {

class Dataset;
class FileLayer;

class FileReader {
    Q_DECLARE_TR_FUNCTIONS(FileReader)

public:
    /// `ruleLayers` may lie in the folder too, and are not regions.
    FileReader(const Settings& settings, QString encoding, std::vector<Location> ruleLayers,
               const QgsExpressionContext& expressionContext, RunLog& log);

    /// The CRS that all the regions have, WGS 84 when they differ, and none when none has one.
    QgsCoordinateReferenceSystem commonCrs(const std::vector<RegionFile>& files) const;

    /// A job for each region. What cannot be read gives a job that has failed already; only Cancelled is
    /// thrown. There are none for a file that holds results or rules.
    std::vector<Job> jobsOf(const RegionFile& file) const;

private:
    std::vector<FileLayer> regionLayers(const Dataset& dataset, const RegionFile& file) const;
    std::vector<Job> jobsOfDataset(const RegionFile& file, const QString& path) const;
    std::vector<Job> jobsOfLayer(const RegionFile& file, FileLayer& layer, const QString& layerName) const;

    const Settings& settings_;
    QString encoding_;
    std::vector<Location> ruleLayers_;
    QgsExpressionContext expressionContext_;
    RunLog& log_;
    mutable RuleCache ruleCache_;
};

} // namespace facilitycover::plugin
