#include "folder/folder_run.h"

#include "folder/run_signature.h"
#include "folder/stored_results.h"
#include "output/destinations.h"
#include "output/reporting.h"
#include "output/staging.h"
#include "solving/job_pool.h"
#include "support/crs_choice.h"

#include <QDir>

#include <algorithm>
#include <deque>

namespace facilitycover::plugin {
namespace {

QString draftOf(const QString& output) {
    return output.chopped(4) + QStringLiteral("unfinished.gpkg");
}

/// Empty when GDAL cannot open the file.
std::optional<bool> holdsResults(const QString& path) {
    const GdalErrors errors;
    const GdalDataset dataset = openVector(path);
    return dataset ? std::optional(storedFormatOf(dataset.get()) != 0) : std::nullopt;
}

} // namespace

FolderRun::FolderRun(const Question& question, Settings& settings, const FolderSettings& folder,
                     const FileJobs& reader, RunLog& log)
    : question_(question), settings_(settings), folder_(folder), reader_(reader), log_(log),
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
    storePath_ = folder.resume && draftContinues(signature) ? draftOf(folder.output) : folder.output;
    if (folder.resume && QFileInfo(storePath_).size() > 0)
        resume(signature);
    else
        start(signature);
    settings.outputCrs = store_->crs();
    if (settings.outputCrs.isValid())
        log.info(tr("The output is in %1.").arg(crsName(settings.outputCrs)));
}

void FolderRun::findFiles() {
    // The files that PATTERN leaves out are the user's data too.
    const FolderListing listing = listFolder(folder_, log_);
    std::vector<Location> inputs;
    for (const RegionFile& file : listing.datasets) {
        inputs.push_back({"FOLDER", file.path, {}});
        if (sameFile(file.path, folder_.output) && holdsResults(file.path) == false)
            throw QgsProcessingException(
                tr("OUTPUT would overwrite %1, which is one of the folder's files. Choose another name.")
                    .arg(QDir::toNativeSeparators(file.path)));
    }
    checkDestinations({{"REPORT", folder_.report, {}}}, inputs);
    for (const RegionFile& file : listing.chosen) {
        if (!sameFile(file.path, folder_.output) && !sameFile(file.path, draftOf(folder_.output)))
            files_.push_back(file);
    }
    QStringList ownFiles{folder_.report, folder_.output + QStringLiteral(".lock")};
    for (const Location& rules : reader_.ruleLayers())
        ownFiles << rules.path;
    for (const QString& warning : listing.warnings(ownFiles))
        log_.warn(warning);
    if (files_.empty())
        throw QgsProcessingException(
            tr("%1 holds no shapefile, ZIP, GeoPackage or GeoJSON file that matches \"%2\". Check PATTERN, "
               "and set RECURSIVE to search the subfolders.")
                .arg(QDir::toNativeSeparators(folder_.folder), folder_.pattern));
    log_.info(tr("Files found: %L1.").arg(files_.size()));
}

void FolderRun::protectOtherLayers() const {
    const QString draft = draftOf(folder_.output);
    if (QFileInfo::exists(draft) && holdsResults(draft) != true)
        throw QgsProcessingException(
            tr("The run is kept in %1 until it is finished, and a file of that name is in the "
               "way. Move it, or choose another output.")
                .arg(QDir::toNativeSeparators(draft)));
    const QStringList others = foreignLayersOf(folder_.output, QFileInfo(folder_.output).completeBaseName());
    if (!others.isEmpty())
        throw QgsProcessingException(
            tr("OUTPUT would replace %1, which holds layers that are no results of a run (%2). Move them to "
               "another file, or choose another output.")
                .arg(QDir::toNativeSeparators(folder_.output), others.join(QLatin1String(", "))));
}

bool FolderRun::draftContinues(const QJsonObject& signature) const {
    try {
        checkSameSignature(ResultStore(draftOf(folder_.output), question_, settings_).signature(), signature,
                           settings_);
        return true;
    } catch (const QgsProcessingException&) {
        return false;
    }
}

void FolderRun::start(const QJsonObject& signature) {
    protectOtherLayers();
    storePath_ = QFileInfo(folder_.output).size() > 0 ? draftOf(folder_.output) : folder_.output;
    ResultStore::create(storePath_, question_, settings_, signature,
                        settings_.outputCrs.isValid() ? settings_.outputCrs : reader_.commonCrs(files_));
    store_.emplace(storePath_, question_, settings_);
    if (storePath_ == folder_.output)
        QFile::remove(draftOf(folder_.output)); // or RESUME would prefer it
    else
        log_.info(
            tr("The earlier output stays until this run is finished. Meanwhile the results are in %1, from "
               "where RESUME continues.")
                .arg(QDir::toNativeSeparators(storePath_)));
}

void FolderRun::resume(const QJsonObject& signature) {
    store_.emplace(storePath_, question_, settings_);
    checkSameSignature(store_->signature(), signature, settings_);
    QMap<QString, QString> stale = store_->fingerprints();
    const auto known = [&](const RegionFile& file) { return stale.contains(file.name); };
    if (!stale.isEmpty() && std::none_of(files_.begin(), files_.end(), known))
        throw QgsProcessingException(
            tr("The output was made from another folder: none of its files, such as %1, is in this one. "
               "Choose another output, or turn RESUME off to start again.")
                .arg(stale.firstKey()));
    // With nothing covered there is nothing to keep, and the CRS can be chosen afresh.
    if (storedTotals(*store_).covered == 0) {
        store_.reset();
        start(signature);
        return;
    }

    store_->upgrade();
    const QMap<QString, QStringList> failures = filesToRetry(*store_);
    std::vector<RegionFile> missing;
    int changed = 0;
    for (const RegionFile& file : files_) {
        if (known(file) && stale[file.name] == fingerprintOf(file, log_)) {
            if (!failures.contains(file.name)) {
                stale.remove(file.name);
                continue;
            }
            retried_.insert(file.name, failures[file.name]);
        }
        changed += known(file) ? 1 : 0;
        missing.push_back(file);
    }
    log_.info(tr("Resuming. Files that are done: %L1. Files that are missing or changed: %L2.")
                  .arg(files_.size() - missing.size())
                  .arg(missing.size() - static_cast<std::size_t>(retried_.size())));
    if (!retried_.isEmpty())
        log_.info(tr("Files that failed, and are tried again: %L1.").arg(retried_.size()));
    if (stale.size() > changed)
        log_.warn(tr("Files that have left the folder, whose results are removed: %L1.")
                      .arg(stale.size() - changed));
    outdated_ = {stale.keyBegin(), stale.keyEnd()};
    files_ = std::move(missing);
}

void FolderRun::store(OpenFile file) {
    QStringList failures;
    for (const Outcome& outcome : file.outcomes) {
        if (outcome.failed())
            failures << outcome.failure;
    }
    if (retried_.contains(file.name) && retried_[file.name] == failures) {
        outdated_.remove(file.name);
    } else if (outdated_.contains(file.name) && static_cast<std::size_t>(failures.size()) == file.jobs) {
        nowFailing_.push_back(std::move(file));
    } else {
        store_->begin();
        if (outdated_.remove(file.name))
            store_->remove({file.name});
        store_->add(file.name, file.fingerprint, file.outcomes, log_);
        store_->commit();
    }
}

std::vector<LayerKind> FolderRun::layers() const {
    return store_->kinds();
}

Totals FolderRun::cover(Narrator& narrator, Report* report) {
    const bool onGround = !settings_.inPlane && settings_.outputCrs.isValid();
    if (report != nullptr)
        addStoredResults(*report, *store_, outdated_, onGround, log_);

    std::deque<OpenFile> open;
    const auto deliver = [&](Outcome outcome) {
        OpenFile& file = open.front();
        if (report != nullptr)
            addToReport(*report, outcome, settings_);
        narrator.add(outcome);
        outcome.dropReportShapes();
        file.outcomes.push_back(std::move(outcome));
        if (file.outcomes.size() < file.jobs)
            return;
        store(std::move(file));
        open.pop_front();
    };
    const std::size_t expectedJobs = settings_.splitsLayer() ? JobPool::manyJobs : files_.size();
    Wanted wanted{{}, report != nullptr};
    for (const LayerKind& kind : store_->kinds())
        wanted.layers << kind.name;
    JobPool pool(question_, settings_, wanted, expectedJobs, log_, deliver);
    for (const RegionFile& file : files_) {
        // Taken first, so that a file that changes while it is read is redone by the next run.
        const QString fingerprint = fingerprintOf(file, log_);
        std::vector<Job> jobs = reader_.jobsOf(file);
        if (jobs.empty())
            log_.warn(tr("%1 is left out: it holds the results of a run, or another of this run's inputs.")
                          .arg(file.name));
        else
            open.push_back({file.name, fingerprint, jobs.size()});
        for (Job& job : jobs)
            pool.add(std::move(job), 1.0 / static_cast<double>(files_.size() * jobs.size()));
    }
    pool.finish();
    // finish() commits this.
    store_->begin();
    store_->remove(outdated_.values());
    for (const OpenFile& file : nowFailing_)
        store_->add(file.name, file.fingerprint, file.outcomes, log_);
    Totals totals = storedTotals(*store_);
    totals.unit = settings_.travel.isFastest() ? Unit::Minutes : onGround ? Unit::Metres : Unit::Layer;
    totals.subject = settings_.demand ? Subject::Demand : settings_.roads ? Subject::Roads : Subject::Ground;
    return totals;
}

void FolderRun::finish() {
    store_->commit();
    store_->updateExtents();
    store_.reset();
    if (storePath_ == folder_.output)
        return;
    protectOtherLayers();
    StagedFile staged(folder_.output);
    staged.take(storePath_);
    staged.moveIntoPlace();
    staged.keep();
}

} // namespace facilitycover::plugin
