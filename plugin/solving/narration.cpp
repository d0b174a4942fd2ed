#include "solving/narration.h"

#include "solving/wording.h"

#include <qgsexception.h>

#include <QFileInfo>

namespace facilitycover::plugin {
namespace {

/// Beyond this many, the regions of a run are left to the summary table.
constexpr int maxLoggedRegions = 50;

QString titleOf(const Outcome& outcome) {
    const QString& file = outcome.job.setting->file;
    const QString& label = outcome.job.region.label;
    if (file.isEmpty())
        return label;
    return label.isEmpty() || label == QFileInfo(file).completeBaseName()
               ? file
               : file + QStringLiteral(", ") + label;
}

} // namespace

Narrator::Narrator(Question& question, bool oneRegion, RunLog& log)
    : question_(question), oneRegion_(oneRegion), log_(log) {}

void Narrator::add(const Outcome& outcome) {
    repaired_ += outcome.repaired;
    withoutArea_ += outcome.withoutArea;
    smallParts_.count += outcome.smallParts.count;
    smallParts_.area += outcome.smallParts.area;
    if (narrowHoles_.count == 0)
        narrowHoles_.example = outcome.narrowHoles.example;
    narrowHoles_.count += outcome.narrowHoles.count;
    ledger_.add(outcome);
    if (outcome.smallParts.count > 0 || !outcome.failed())
        onGround_ = outcome.onGround();
    if (outcome.failed()) {
        totals_.weights.add({outcome.weight, outcome.weight});
        totals_.lostWeight += outcome.weight;
        const QString line = tr("%1: %2").arg(titleOf(outcome), outcome.failure);
        if (++totals_.failed == 1)
            totals_.firstFailure = oneRegion_ ? outcome.failure : line;
        if (!oneRegion_ && totals_.failed <= maxLoggedRegions)
            log_.warn(tr("Failed: %1").arg(line));
        return;
    }
    const Answer& answer = outcome.answers.back();
    const Cover& cover = answer.cover;
    totals_.add(cover.newSiteCount(), cover.radius, cover.bound);
    totals_.unit = outcome.unit();
    totals_.subject = outcome.subject();
    if (answer.service)
        totals_.weights.add(Weights::of(*answer.service, outcome.job.region.maxDistance.has_value()));
    omissions_.add(outcome, answer);
    timedOut_ += cover.timedOut ? 1 : 0;
    remoteParts_ += cover.remotePartSetsRadius ? 1 : 0;
    withSpecks_ += answer.specks.minArea > 0 ? 1 : 0;
    if (answer.specks.minArea > worstSpecks_.minArea && !oneRegion_) {
        worstSpecks_ = answer.specks;
        regionOfSpecks_ = titleOf(outcome);
    }
    unimproved_ += (cover.radiusUnimproved && cover.newSiteCount() > 0) || cover.spareSites > 0 ? 1 : 0;
    question_.tally(outcome);
    if (oneRegion_) {
        if (!outcome.frameName.isEmpty())
            log_.info(tr("Metric frame of the search: %1.").arg(outcome.frameName));
        for (const QString& line : question_.details(outcome) + answer.notes)
            log_.info(line);
        verdict_ = question_.verdict(outcome);
    } else if (totals_.covered <= maxLoggedRegions) {
        log_.info(tr("%1: %2").arg(titleOf(outcome), question_.brief(outcome)));
    } else if (totals_.covered == maxLoggedRegions + 1) {
        log_.info(tr("Further regions are listed only in the summary."));
    }
}

void Narrator::finish(const Totals& totals, const Settings& settings) {
    if (const QString total = ledger_.rasterTotal(); !total.isEmpty())
        log_.info(total);
    for (const QString& warning : geometryWarnings(repaired_, withoutArea_) +
                                      smallPartWarnings(smallParts_, onGround_) +
                                      narrowHoleWarnings(narrowHoles_) + omissions_.warnings())
        log_.warn(warning);
    const bool sawAll = totals.covered == totals_.covered && totals.failed == totals_.failed;
    for (const QString& warning : ledger_.warnings(settings, sawAll, totals.weights.all))
        log_.warn(warning);
    if (oneRegion_)
        return;
    if (timedOut_ > 0)
        log_.info(tr("Regions whose search the time limit ended: %1.").arg(timedOut_));
    if (remoteParts_ > 0)
        log_.info(tr("Regions where a remote island or outlying part sets the radius: %1. The summary names "
                     "them.")
                      .arg(remoteParts_));
    if (withSpecks_ > 0)
        log_.info(
            tr("Regions where specks of land take a site or set the radius: %L1. The summary names them. The "
               "largest speck is in %2.")
                .arg(withSpecks_)
                .arg(regionOfSpecks_) +
            ' ' + speckNotes(worstSpecks_, onGround_).join(' '));
    if (unimproved_ > 0)
        log_.info(question_.spareSitesText(unimproved_));
}

void Narrator::requireCover(const Totals& totals) const {
    if (totals.covered > 0)
        return;
    throw QgsProcessingException(oneRegion_ ? totals.firstFailure
                                            : tr("No region could be covered; %1 failed. The first was %2")
                                                  .arg(QString::number(totals.failed), totals.firstFailure));
}

QString Narrator::closingLine(const Totals& totals) const {
    if (oneRegion_)
        return verdict_;
    QString line =
        tr("Regions covered: %L1.").arg(totals.covered) + ' ' + question_.conclusions(totals).join(' ');
    if (totals.failed > 0)
        line += ' ' + tr("Not covered, with the causes in the summary: %L1.").arg(totals.failed);
    return line;
}

} // namespace facilitycover::plugin
