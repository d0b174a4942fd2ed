#pragma once

/// \file
/// Turns the files of a folder into jobs.

#include "folder/region_files.h"
#include "reading/input_file.h"
#include "solving/job.h"
#include "support/location.h"

namespace facilitycover::plugin {

class FileJobs {
    Q_DECLARE_TR_FUNCTIONS(FileJobs)

public:
    /// `ruleLayers` may lie in the folder too, and are not regions.
    FileJobs(const Settings& settings, std::vector<Location> ruleLayers,
             const QgsExpressionContext& expressionContext, RunLog& log);

    const std::vector<Location>& ruleLayers() const { return ruleLayers_; }

    /// The CRS that all the regions have, WGS 84 when they differ, and none when none has one.
    QgsCoordinateReferenceSystem commonCrs(const std::vector<RegionFile>& files) const;

    /// A job for each region. What cannot be read gives a job that has failed already; only Cancelled is
    /// thrown. There are none for a file that holds results or rules.
    std::vector<Job> jobsOf(const RegionFile& file) const;

private:
    std::vector<InputFile::Layer> regionLayers(const InputFile& input, const RegionFile& file) const;
    QgsCoordinateReferenceSystem crsOf(const FeatureStream& stream) const;
    std::vector<Job> jobsOfDataset(const RegionFile& file, const InputFile& input,
                                   const std::vector<InputFile::Layer>& layers) const;
    std::vector<Job> jobsOfLayer(const RegionFile& file, const FeatureStream& stream,
                                 const QString& layer) const;

    const Settings& settings_;
    std::vector<Location> ruleLayers_;
    QgsExpressionContext expressionContext_;
    RunLog& log_;
    mutable RuleCache ruleCache_;
};

} // namespace facilitycover::plugin
