#include "solving/question.h"

#include "presentation/readable.h"
#include "solving/wording.h"

#include <algorithm>
#include <cmath>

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

QStringList Question::details(const Outcome& outcome) const {
    const Answer& answer = outcome.answers.back();
    const Cover& cover = answer.cover;
    QStringList lines{tr("The worst-served point is at %1.").arg(worstPlaceText(answer, outcome.onGround()))};
    if (answer.service && answer.service->mean)
        lines << meanText(*answer.service->mean, outcome.unit());
    const double gap = cover.provedOptimal ? 0 : std::ceil(gapPercent(cover.radius, cover.bound) * 100) / 100;
    if (cover.bound > 0)
        lines << tr("No placement of %1 can do better than %2, a gap of %L3%.")
                     .arg(fleetText(cover), readableCost(cover.bound, outcome.unit(), Rounding::Down))
                     .arg(gap, 0, 'f', 2);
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
