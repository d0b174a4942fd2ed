#include "solving/question.h"

#include "presentation/readable.h"
#include "solving/wording.h"

#include <algorithm>

namespace facilitycover::plugin {

void Totals::add(int regionSites, double regionRadius, double regionBound) {
    ++covered;
    newSites += regionSites;
    radius = std::max(radius, regionRadius);
    bound = std::max(bound, regionBound);
}

Weights Weights::of(const Service& service, bool hasLimit) {
    return {service.weight, service.unreachedWeight,
            hasLimit ? std::optional(service.servedWeight) : std::nullopt, service.mean};
}

void Weights::add(const Weights& other) {
    if (other.mean) {
        const double reached = mean ? all - unreached : 0, more = other.all - other.unreached;
        mean = mean ? *mean + (*other.mean - *mean) * more / (reached + more) : *other.mean;
    }
    if (other.served)
        served = served.value_or(0) + *other.served;
    all += other.all;
    unreached += other.unreached;
}

void Question::complete(Answer& answer, const Inquiry& inquiry) const {
    answer.notes = searchNotes(answer) + radiusNotes(answer, inquiry.onGround);
}

QString Question::progressText(const Progress& best, Unit unit) const {
    if (best.radius <= 0)
        return {};
    return tr("Best radius so far: %1 (new sites: %2)")
        .arg(readableCost(best.radius, unit, Rounding::Up))
        .arg(best.count);
}

QStringList Question::details(const Outcome& outcome) const {
    const Answer& answer = outcome.answers.back();
    const Cover& cover = answer.cover;
    QStringList lines{tr("The worst-served point is at %1.").arg(worstPlaceText(answer, outcome.onGround()))};
    if (answer.service && answer.service->mean)
        lines << meanText(*answer.service->mean, outcome.unit());
    const bool besideExisting = isBesideExisting(answer);
    if (cover.bound > 0 && (cover.newSiteCount() > 0 || !besideExisting))
        lines << tr("No placement of %1 can do better than %2, a gap of %3.")
                     .arg(besideExisting ? rivalSitesText(true, false) : fleetText(cover),
                          readableCost(cover.bound, outcome.unit(), Rounding::Down),
                          readableGap(cover.provedOptimal ? 0 : gapPercent(cover.radius, cover.bound)));
    return lines;
}

QString Question::verdict(const Outcome& outcome) const {
    const Answer& answer = outcome.answers.back();
    const bool hasUnreached = answer.service && answer.service->unreachedWeight > 0;
    return (outcome.job.setting->roads ? tr("With %1, %2 is within %3 of a site by road.")
                                       : tr("With %1, %2 is within %3 of a site."))
        .arg(fleetText(answer.cover), servedText(outcome.subject(), hasUnreached),
             radiusText(answer.cover.radius, outcome.unit()));
}

QString Question::caption(const Outcome& outcome) const {
    return radiusCaption(outcome);
}

QString Question::brief(const Outcome& outcome) const {
    const Cover& cover = outcome.answers.back().cover;
    const QString figures =
        tr("radius %1 with %2, lower bound %3")
            .arg(readableCost(cover.radius, outcome.unit(), Rounding::Up), fleetText(cover),
                 readableCost(cover.bound, outcome.unit(), Rounding::Down));
    return outcome.frameName.isEmpty() ? tr("%1.").arg(figures)
                                       : tr("%1; searched in %2.").arg(figures, outcome.frameName);
}

QString Question::spareSitesText(int regions) const {
    return tr("Regions where the radius is set elsewhere, so that some new sites cannot lower the radius and "
              "stand where they help most: %1.")
        .arg(regions);
}

QStringList Question::conclusions(const Totals& totals) const {
    return QStringList(tr("New sites in all: %L1.").arg(totals.newSites)) + reachSentences(totals);
}

QVariantMap Question::results(const Totals& totals) const {
    QVariantMap figures{{"RADIUS", totals.radius},
                        {"SITE_COUNT", totals.newSites},
                        {"LOWER_BOUND", totals.bound},
                        {"FAILED", totals.failed},
                        {"UNIT", unitName(totals.unit)}};
    const Weights& weights = totals.weights;
    if (totals.subject != Subject::Ground)
        figures["UNREACHED_WEIGHT"] = weights.unreached;
    if (weights.mean)
        figures["MEAN"] = *weights.mean;
    if (weights.served) {
        figures["SERVED_WEIGHT"] = *weights.served;
        figures["COVERED_PCT"] = 100 * (*weights.served / weights.all);
    }
    return figures;
}

} // namespace facilitycover::plugin
