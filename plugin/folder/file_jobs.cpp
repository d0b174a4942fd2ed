#include "folder/file_jobs.h"

#include "reading/damage.h"
#include "reading/shapefile.h"
#include "support/crs_choice.h"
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

} // namespace

FileJobs::FileJobs(const Settings& settings, std::vector<Location> ruleLayers,
                   const QgsExpressionContext& expressionContext, RunLog& log)
    : settings_(settings), ruleLayers_(std::move(ruleLayers)), expressionContext_(expressionContext),
      log_(log) {}

std::vector<InputFile::Layer> FileJobs::regionLayers(const InputFile& input, const RegionFile& file) const {
    std::vector<InputFile::Layer> layers = input.layers();
    const auto isNoRegion = [&](const InputFile::Layer& layer) {
        return layer.holdsResults ||
               std::any_of(ruleLayers_.begin(), ruleLayers_.end(), [&](const Location& rules) {
                   return sameFile(rules.path, file.path) &&
                          (rules.layer.isEmpty() || input.layerCount() == 1 || rules.layer == layer.ownName ||
                           rules.layer == layer.name);
               });
    };
    layers.erase(std::remove_if(layers.begin(), layers.end(), isNoRegion), layers.end());
    std::stable_sort(layers.begin(), layers.end(),
                     [](const auto& a, const auto& b) { return a.member < b.member; });
    return layers;
}

QgsCoordinateReferenceSystem FileJobs::crsOf(const FeatureStream& stream) const {
    const QgsCoordinateReferenceSystem& assumed = settings_.assumedCrs;
    if (!assumed.isValid() || (stream.crs.isValid() && !stream.extent))
        return stream.crs;
    return stream.crs.isValid() ? crsOrAssumed(stream.crs, stream.extent(), assumed) : assumed;
}

QgsCoordinateReferenceSystem FileJobs::commonCrs(const std::vector<RegionFile>& files) const {
    QgsCoordinateReferenceSystem common;
    for (const RegionFile& file : files) {
        log_.throwIfCancelled();
        try {
            const InputFile input({file.path}, Content::Areas, settings_.reading, log_);
            for (const InputFile::Layer& layer : regionLayers(input, file)) {
                const QgsCoordinateReferenceSystem crs = input.mayFit(layer) && !layer.lacksTable
                                                             ? crsOf(input.open(layer))
                                                             : QgsCoordinateReferenceSystem();
                if (common.isValid() && crs.isValid() && crs != common)
                    return wgs84();
                common = crs.isValid() ? crs : common;
            }
        } catch (...) { // The file gets its failed row when its turn comes.
            describeFailure();
        }
    }
    return common;
}

std::vector<Job> FileJobs::jobsOf(const RegionFile& file) const {
    std::vector<Job> jobs;
    try {
        const InputFile input({file.path}, Content::Areas, settings_.reading, log_);
        const std::vector<InputFile::Layer> layers = regionLayers(input, file);
        for (auto first = layers.begin(), end = first; first != layers.end(); first = end) {
            end = std::find_if(first, layers.end(),
                               [&](const auto& layer) { return layer.member != first->member; });
            append(jobs, jobsOfDataset(file, input, {first, end}));
        }
    } catch (...) {
        return {failedJob(file, QFileInfo(file.name).completeBaseName())};
    }
    return jobs;
}

std::vector<Job> FileJobs::jobsOfDataset(const RegionFile& file, const InputFile& input,
                                         const std::vector<InputFile::Layer>& layers) const {
    std::vector<Job> jobs;
    for (const InputFile::Layer& layer : layers) {
        try {
            // Among many files, a part that was not copied is easily overlooked.
            if (layer.lacksTable)
                throw missingPart("dbf");
            append(jobs, jobsOfLayer(file, input.open(layer), layer.name));
        } catch (const DamagedFile&) { // Its other layers cannot be trusted either.
            const QString name = layer.member.isEmpty() ? file.name.section('/', -1) : layer.member;
            return {failedJob(file, name.left(name.lastIndexOf('.')))};
        } catch (...) {
            jobs.push_back(failedJob(file, layer.name));
        }
    }
    return jobs;
}

std::vector<Job> FileJobs::jobsOfLayer(const RegionFile& file, const FeatureStream& stream,
                                       const QString& layer) const {
    RegionSet set = readRegions(stream, crsOf(stream), settings_, expressionContext_, log_);
    const std::shared_ptr<LayerSetting> setting = settingFor(set, settings_, log_, &ruleCache_);
    if (setting->output.crs().isValid() && !settings_.outputCrs.isValid())
        throw QgsProcessingException(tr("The layer has a CRS, and the output that is being resumed has "
                                        "none. Cover it into another output."));
    setting->file = file.name;
    setting->layer = layer;
    setting->warnings = set.warnings;
    for (const QString& warning : std::as_const(set.warnings))
        log_.warn(tr("%1: %2").arg(file.name, warning));
    std::vector<Job> jobs;
    for (RegionInput& region : set.regions)
        jobs.push_back({setting, std::move(region)});
    return jobs;
}

} // namespace facilitycover::plugin
