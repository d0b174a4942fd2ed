#include "folder/folder_run.h"

#include "folder/dataset.h"
#include "folder/run_signature.h"
#include "folder/stored_results.h"
#include "input/crs_choice.h"
#include "output/reporting.h"
#include "solving/job_pool.h"

#include <QDir>

#include <algorithm>
#include <deque>

namespace facilitycover::plugin {
namespace {

/// A file whose jobs are in the pool.
struct OpenFile {
    QString name;
    QString fingerprint;
    std::size_t jobs = 0;
    std::size_t written = 0;
    int nextSiteId = 1;
};

bool isRegionData(const RegionFile& file) {
    try {
        return !Dataset(file.path, {}).holdsResults();
    } catch (const QgsException&) {
        return false;
    }
}

} // namespace

FolderRun::FolderRun(Settings& settings, const FolderSettings& folder, const FileReader& reader, RunLog& log)
    : settings_(settings), folder_(folder), reader_(reader), log_(log),
      lock_(folder.output + QStringLiteral(".lock")) {
    // A lock is stale when its process is gone, not when it is old.
    lock_.setStaleLockTime(0);
    if (!lock_.tryLock() && lock_.error() == QLockFile::LockFailedError)
        throw QgsProcessingException(
            tr("Another run is writing to %1. Wait for it, or choose another output. "
               "If there is no such run, delete %1.lock.")
                .arg(QDir::toNativeSeparators(folder.output)));
    findFiles();
    const QJsonObject signature = signatureOf(settings, folder);
    if (folder.resume && QFileInfo(folder.output).size() > 0)
        resume(signature);
    else
        start(signature);
    settings.outputCrs = store_->crs();
    if (settings.outputCrs.isValid())
        log.info(tr("The output is in %1.").arg(crsName(settings.outputCrs)));
}

void FolderRun::findFiles() {
    // The files that PATTERN leaves out are the user's data too.
    FolderSettings everything = folder_;
    everything.pattern += QStringLiteral(";*");
    std::vector<Location> inputs;
    for (const RegionFile& file : findRegionFiles(everything, log_)) {
        inputs.push_back({"FOLDER", file.path, {}});
        if (sameFile(file.path, folder_.output) && isRegionData(file))
            throw QgsProcessingException(
                tr("OUTPUT would overwrite %1, which is one of the folder's files. Choose another name.")
                    .arg(QDir::toNativeSeparators(file.path)));
    }
    checkDestinations({{"REPORT", folder_.report, {}}}, inputs);
    for (const RegionFile& file : findRegionFiles(folder_, log_)) {
        if (!sameFile(file.path, folder_.output))
            files_.push_back(file);
    }
    if (files_.empty())
        throw QgsProcessingException(
            tr("%1 holds no shapefile, ZIP, GeoPackage or GeoJSON file that matches \"%2\". Check PATTERN, "
               "and set RECURSIVE to search the subfolders.")
                .arg(QDir::toNativeSeparators(folder_.folder), folder_.pattern));
    log_.info(tr("Files found: %L1.").arg(files_.size()));
}

void FolderRun::start(const QJsonObject& signature) {
    ResultStore::create(folder_.output, settings_, signature,
                        settings_.outputCrs.isValid() ? settings_.outputCrs : reader_.commonCrs(files_));
    store_.emplace(folder_.output, settings_);
}

void FolderRun::resume(const QJsonObject& signature) {
    store_.emplace(folder_.output, settings_);
    checkSameSignature(store_->signature(), signature);
    QMap<QString, QString> stale = store_->fingerprints();
    const auto known = [&](const RegionFile& file) { return stale.contains(file.name); };
    if (!stale.isEmpty() && std::none_of(files_.begin(), files_.end(), known))
        throw QgsProcessingException(
            tr("The output was made from another folder: none of its files, such as %1, is in this one. "
               "Choose another output, or turn RESUME off to start again.")
                .arg(stale.firstKey()));
    // With nothing covered there is nothing to keep, and the CRS can be chosen afresh.
    if (storedTotals(*store_, true).covered == 0) {
        store_.reset();
        start(signature);
        return;
    }

    std::vector<RegionFile> missing;
    int changed = 0;
    for (const RegionFile& file : files_) {
        if (known(file) && stale[file.name] == fingerprintOf(file, log_)) {
            stale.remove(file.name);
            continue;
        }
        changed += known(file) ? 1 : 0;
        missing.push_back(file);
    }
    log_.info(tr("Resuming. Files that are done: %L1. Files that are missing or changed: %L2.")
                  .arg(files_.size() - missing.size())
                  .arg(missing.size()));
    if (stale.size() > changed)
        log_.warn(tr("Files that have left the folder, whose results are removed: %L1.")
                      .arg(stale.size() - changed));
    store_->remove(stale.keys());
    files_ = std::move(missing);
}

Totals FolderRun::cover(Narrator& narrator, Report* report) {
    const bool onGround = !settings_.inPlane && settings_.outputCrs.isValid();
    if (report != nullptr)
        addStoredResults(*report, *store_, onGround, log_);

    std::deque<OpenFile> open;
    const auto deliver = [&](const Outcome& outcome) {
        OpenFile& file = open.front();
        if (file.written == 0)
            store_->beginFile();
        store_->add(outcome);
        if (report != nullptr)
            file.nextSiteId = addToReport(*report, outcome, settings_.question, file.nextSiteId);
        if (++file.written == file.jobs) {
            store_->commitFile(file.name, file.fingerprint);
            open.pop_front();
        }
        narrator.add(outcome);
    };
    const std::size_t expectedJobs = settings_.splitsLayer() ? JobPool::manyJobs : files_.size();
    JobPool pool(settings_, {true, true, false, report != nullptr}, expectedJobs, log_, deliver);
    for (const RegionFile& file : files_) {
        // Taken first, so that a file that changes while it is read is redone by the next run.
        const QString fingerprint = fingerprintOf(file, log_);
        std::vector<Job> jobs = reader_.jobsOf(file);
        if (jobs.empty())
            log_.info(
                tr("%1 is left out: it holds the results of a run, or this run's rules.").arg(file.name));
        else
            open.push_back({file.name, fingerprint, jobs.size()});
        for (Job& job : jobs)
            pool.add(std::move(job), 1.0 / static_cast<double>(files_.size() * jobs.size()));
    }
    pool.finish();
    store_->finish();
    return storedTotals(*store_, onGround);
}

} // namespace facilitycover::plugin
