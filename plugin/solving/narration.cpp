#include "solving/narration.h"

#include "presentation/readable.h"

#include <qgsexception.h>

#include <QFileInfo>

#include <algorithm>
#include <cmath>

namespace facilitycover::plugin {
namespace {

/// Beyond this many, the regions of a run are left to the summary table.
constexpr int maxLoggedRegions = 50;

QString sitesText(qlonglong count) {
    return count == 1 ? Narrator::tr("1 site") : Narrator::tr("%L1 sites").arg(count);
}

/// The sites that were placed, and those that were there.
QString fleetText(const Cover& cover) {
    const int added = cover.newSiteCount();
    const int existing = static_cast<int>(cover.sites.size()) - added;
    if (existing == 0 || added == 0)
        return sitesText(added + existing);
    return Narrator::tr("%1 (%L2 new, %L3 existing)")
        .arg(sitesText(added + existing))
        .arg(added)
        .arg(existing);
}

QString placeText(const Outcome& outcome, const Answer& answer) {
    if (outcome.onGround() && answer.worstPosition)
        return Narrator::tr("longitude %1, latitude %2")
            .arg(answer.worstPosition->lon, 0, 'f', 5)
            .arg(answer.worstPosition->lat, 0, 'f', 5);
    return Narrator::tr("x %1, y %2")
        .arg(answer.cover.worst.x, 0, 'g', 9)
        .arg(answer.cover.worst.y, 0, 'g', 9);
}

/// Rounded down, so that a region with a gap never reads as wholly covered.
QString coveredText(double percent) {
    return Narrator::tr("%L1%").arg(std::floor(percent * 10) / 10, 0, 'f', 1);
}

QString titleOf(const Outcome& outcome) {
    const QString& file = outcome.job.setting->file;
    const QString& label = outcome.job.region.label;
    if (file.isEmpty())
        return label;
    return label.isEmpty() || label == QFileInfo(file).completeBaseName()
               ? file
               : file + QStringLiteral(", ") + label;
}

QStringList geometryWarnings(int repaired, int withoutArea) {
    QStringList warnings;
    if (repaired > 0)
        warnings << Narrator::tr("Features with an invalid geometry that was repaired: %1.").arg(repaired);
    if (withoutArea > 0)
        warnings
            << Narrator::tr("Features skipped because their polygons have no area: %1.").arg(withoutArea);
    return warnings;
}

QString boundText(const Cover& cover, bool onGround) {
    const double gap = cover.provedOptimal ? 0 : std::ceil(gapPercent(cover.radius, cover.bound) * 100) / 100;
    return Narrator::tr("No placement of %1 can do better than %2, a gap of %L3%.")
        .arg(fleetText(cover), readableDistance(cover.bound, onGround, Rounding::Down))
        .arg(gap, 0, 'f', 2);
}

} // namespace

QStringList notesOn(const Outcome& outcome, const Answer& answer, Question question) {
    const Cover& cover = answer.cover;
    QStringList notes;
    if (cover.provedOptimal)
        notes << Narrator::tr("This choice of candidate sites is proved optimal.");
    if (cover.provedFewest && question == Question::Fewest)
        notes << Narrator::tr("It is proved that fewer sites cannot reach the distance.");
    if (cover.timedOut)
        notes << Narrator::tr(
            "The time limit ended the search; these are the best cover and bound found by then.");
    if (cover.radiusUnimproved && cover.newSiteCount() > 0)
        notes << Narrator::tr(
                     "The radius is set elsewhere, at %1. The new sites cannot lower the radius, so they "
                     "stand where they help most.")
                     .arg(placeText(outcome, answer));
    else if (cover.spareSites > 0)
        notes << Narrator::tr(
                     "The radius is set elsewhere, at %1, and %2 fewer would reach it too. Spare sites "
                     "stand where they shorten the next-worst distances.")
                     .arg(placeText(outcome, answer), sitesText(cover.spareSites));
    if (cover.remotePartSetsRadius)
        notes << Narrator::tr("A remote island or outlying part, at %1, sets the radius; the rest of the "
                              "region is served better. Add a site, or cover that part on its own.")
                     .arg(placeText(outcome, answer));
    return notes;
}

QStringList warningsOn(const Outcome& outcome) {
    return outcome.job.setting->warnings + geometryWarnings(outcome.repaired, outcome.withoutArea);
}

void Totals::add(int regionSites, double regionRadius, double regionBound) {
    ++covered;
    newSites += regionSites;
    radius = std::max(radius, regionRadius);
    bound = std::max(bound, regionBound);
}

QVariantMap Totals::results() const {
    return {{"RADIUS", radius}, {"SITE_COUNT", newSites}, {"LOWER_BOUND", bound}, {"FAILED", failed}};
}

Narrator::Narrator(const Settings& settings, bool oneRegion, RunLog& log)
    : question_(settings.question), oneRegion_(oneRegion), log_(log) {}

void Narrator::add(const Outcome& outcome) {
    repaired_ += outcome.repaired;
    withoutArea_ += outcome.withoutArea;
    if (outcome.failed()) {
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
    totals_.onGround = outcome.onGround();
    timedOut_ += cover.timedOut ? 1 : 0;
    remoteParts_ += cover.remotePartSetsRadius ? 1 : 0;
    unimproved_ += (cover.radiusUnimproved && cover.newSiteCount() > 0) || cover.spareSites > 0 ? 1 : 0;
    if (answer.gaps) {
        assessedArea_ += answer.area();
        coveredArea_ += answer.area() * answer.gaps->coveredShare;
    }
    if (oneRegion_) {
        describe(outcome);
        verdict_ = verdict(outcome);
    } else if (totals_.covered <= maxLoggedRegions) {
        log_.info(tr("%1: radius %2 with %3, lower bound %4; searched in %5.")
                      .arg(titleOf(outcome), readableDistance(cover.radius, outcome.onGround(), Rounding::Up),
                           fleetText(cover),
                           readableDistance(cover.bound, outcome.onGround(), Rounding::Down),
                           outcome.frameName));
    } else if (totals_.covered == maxLoggedRegions + 1) {
        log_.info(tr("Further regions are listed only in the summary."));
    }
}

void Narrator::describe(const Outcome& outcome) {
    log_.info(tr("Metric frame of the search: %1.").arg(outcome.frameName));
    const Answer& last = outcome.answers.back();
    if (question_ == Question::Compare) {
        for (const Answer& answer : outcome.answers)
            log_.info(tr("%1: radius %2, lower bound %3.")
                          .arg(fleetText(answer.cover),
                               readableDistance(answer.cover.radius, outcome.onGround(), Rounding::Up),
                               readableDistance(answer.cover.bound, outcome.onGround(), Rounding::Down)));
    } else {
        log_.info(tr("The worst-served point is at %1.").arg(placeText(outcome, last)));
        if (last.cover.bound > 0)
            log_.info(boundText(last.cover, outcome.onGround()));
    }
    for (const QString& note : notesOn(outcome, last, question_))
        log_.info(note);
}

QString Narrator::verdict(const Outcome& outcome) const {
    const auto radiusOf = [&](const Answer& answer) {
        const QString radius = readableDistance(answer.cover.radius, outcome.onGround(), Rounding::Up);
        return outcome.onGround() ? radius : tr("%1 layer units").arg(radius);
    };
    const Answer& first = outcome.answers.front();
    const Answer& last = outcome.answers.back();
    if (outcome.answers.size() > 1)
        return tr("The radius goes from %1 with %2 to %3 with %4.")
            .arg(radiusOf(first), fleetText(first.cover), radiusOf(last), fleetText(last.cover));
    QString text = tr("With %1, every point of the region is within %2 of a site.")
                       .arg(fleetText(last.cover), radiusOf(last));
    const std::optional<double> distance = outcome.job.region.maxDistance;
    if (last.gaps && distance)
        text += ' ' + tr("%1 of its area is within %2.")
                          .arg(coveredText(100 * last.gaps->coveredShare),
                               readableDistance(*distance, outcome.onGround()));
    if (question_ == Question::Fewest && last.cover.newSiteCount() == 0)
        text += ' ' + tr("No new site is needed.");
    return text;
}

void Narrator::finish() {
    for (const QString& warning : geometryWarnings(repaired_, withoutArea_))
        log_.warn(warning);
    if (oneRegion_)
        return;
    if (timedOut_ > 0)
        log_.info(tr("Regions whose search the time limit ended: %1.").arg(timedOut_));
    if (remoteParts_ > 0)
        log_.info(tr("Regions where a remote island or outlying part sets the radius: %1. The summary names "
                     "them.")
                      .arg(remoteParts_));
    if (unimproved_ > 0)
        log_.info(tr("Regions where the radius is set elsewhere, so that some new sites cannot lower the "
                     "radius and stand where they help most: %1.")
                      .arg(unimproved_));
}

std::optional<double> Narrator::coveredPercent() const {
    return assessedArea_ > 0 ? std::optional(100 * (coveredArea_ / assessedArea_)) : std::nullopt;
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
    const QString radius = readableDistance(totals.radius, totals.onGround, Rounding::Up);
    QString line = tr("Regions covered: %L1.").arg(totals.covered) + ' ';
    if (question_ != Question::Assess)
        line += tr("New sites in all: %L1.").arg(totals.newSites) + ' ';
    line += tr("Every point is within %1 of a site.")
                .arg(totals.onGround ? radius : tr("%1 layer units").arg(radius));
    if (const auto percent = coveredPercent())
        line += ' ' + tr("%1 of the area is within the distance.").arg(coveredText(*percent));
    if (totals.failed > 0)
        line += ' ' + tr("Not covered, with the causes in the summary: %L1.").arg(totals.failed);
    return line;
}

} // namespace facilitycover::plugin
