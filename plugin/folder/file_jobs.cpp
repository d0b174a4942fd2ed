#include "folder/file_jobs.h"

#include "reading/dataset.h"
#include "support/failure.h"

#include <QFileInfo>

#include <algorithm>
#include <iterator>

namespace facilitycover::plugin {
namespace {

/// Call it inside a catch block.
Job failedJob(const RegionFile& file, const QString& layer) {
    auto setting = std::make_shared<LayerSetting>();
    setting->file = file.name;
    setting->layer = layer;
    Job job{setting, {}};
    job.region.name = layer.section('/', -1);
    job.region.problem = describeFailure();
    return job;
}

void append(std::vector<Job>& jobs, std::vector<Job> more) {
    std::move(more.begin(), more.end(), std::back_inserter(jobs));
}

/// Members of a ZIP may have the same name in different folders.
QString folderWithinZip(const RegionFile& file, const QString& dataset) {
    const QString member = dataset.section(file.path + '/', 1);
    return member.left(member.lastIndexOf('/') + 1);
}

} // namespace

FileReader::FileReader(const Settings& settings, QString encoding, std::vector<Location> ruleLayers,
                       const QgsExpressionContext& expressionContext, RunLog& log)
    : settings_(settings), encoding_(std::move(encoding)), ruleLayers_(std::move(ruleLayers)),
      expressionContext_(expressionContext), log_(log) {}

std::vector<FileLayer> FileReader::regionLayers(const Dataset& dataset, const RegionFile& file) const {
    if (dataset.holdsResults())
        return {};
    std::vector<FileLayer> layers = dataset.layers();
    for (const Location& rules : ruleLayers_) {
        if (!sameFile(rules.path, file.path))
            continue;
        const auto holdsRules = [&](const FileLayer& layer) {
            return rules.layer.isEmpty() || layers.size() == 1 || rules.layer == layer.name();
        };
        layers.erase(std::remove_if(layers.begin(), layers.end(), holdsRules), layers.end());
    }
    return layers;
}

QgsCoordinateReferenceSystem FileReader::commonCrs(const std::vector<RegionFile>& files) const {
    QgsCoordinateReferenceSystem common;
    for (const RegionFile& file : files) {
        log_.throwIfCancelled();
        try {
            for (const QString& path : datasetsOf(file)) {
                const Dataset dataset(path, encoding_);
                for (const FileLayer& layer : regionLayers(dataset, file)) {
                    const QgsCoordinateReferenceSystem crs = layer.crs(settings_.assumedCrs);
                    if (!layer.mayHoldPolygons() || !crs.isValid())
                        continue;
                    if (common.isValid() && crs != common)
                        return wgs84();
                    common = crs;
                }
            }
        } catch (const QgsException&) { // The file gets its failed row when its turn comes.
        } catch (const Error&) {
        }
    }
    return common;
}

std::vector<Job> FileReader::jobsOf(const RegionFile& file) const {
    std::vector<Job> jobs;
    try {
        for (const QString& path : datasetsOf(file))
            append(jobs, jobsOfDataset(file, path));
    } catch (...) {
        return {failedJob(file, QFileInfo(file.name).completeBaseName())};
    }
    return jobs;
}

std::vector<Job> FileReader::jobsOfDataset(const RegionFile& file, const QString& path) const {
    const QString prefix = folderWithinZip(file, path);
    std::vector<Job> jobs;
    try {
        const Dataset dataset(path, encoding_);
        for (FileLayer& layer : regionLayers(dataset, file))
            append(jobs, jobsOfLayer(file, layer, prefix + layer.name()));
    } catch (...) {
        return {failedJob(file, prefix + QFileInfo(path).completeBaseName())};
    }
    return jobs;
}

std::vector<Job> FileReader::jobsOfLayer(const RegionFile& file, FileLayer& layer,
                                         const QString& layerName) const {
    try {
        const QgsCoordinateReferenceSystem crs = layer.crs(settings_.assumedCrs);
        RegionSet set = readRegions(layer.features(), crs, settings_, expressionContext_, log_);
        set.warnings << layer.warnings();
        const std::shared_ptr<LayerSetting> setting = settingFor(set, crs, settings_, log_, &ruleCache_);
        if (setting->output.crs().isValid() && !settings_.outputCrs.isValid())
            throw QgsProcessingException(tr("The layer has a CRS, and the output that is being resumed has "
                                            "none. Cover it into another output."));
        setting->file = file.name;
        setting->layer = layerName;
        setting->warnings = set.warnings;
        for (const QString& warning : std::as_const(set.warnings))
            log_.warn(tr("%1: %2").arg(file.name, warning));
        std::vector<Job> jobs;
        for (RegionInput& region : set.regions)
            jobs.push_back({setting, std::move(region)});
        return jobs;
    } catch (const DamagedFile&) {
        throw;
    } catch (...) {
        return {failedJob(file, layerName)};
    }
}

} // namespace facilitycover::plugin
