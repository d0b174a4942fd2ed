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

QStringList Question::details(const Outcome& outcome) const {
    const Answer& answer = outcome.answers.back();
    const Cover& cover = answer.cover;
    QStringList lines{tr("The worst-served point is at %1.").arg(worstPlaceText(answer, outcome.onGround()))};
    const double gap = cover.provedOptimal ? 0 : std::ceil(gapPercent(cover.radius, cover.bound) * 100) / 100;
    if (cover.bound > 0)
        lines << tr("No placement of %1 can do better than %2, a gap of %L3%.")
                     .arg(fleetText(cover), readableDistance(cover.bound, outcome.onGround(), Rounding::Down))
                     .arg(gap, 0, 'f', 2);
    return lines;
}

QString Question::verdict(const Outcome& outcome) const {
    const Cover& cover = outcome.answers.back().cover;
    return tr("With %1, every point of the region is within %2 of a site.")
        .arg(fleetText(cover), radiusText(cover.radius, outcome.onGround()));
}

QStringList Question::conclusions(const Totals& totals) const {
    return {tr("New sites in all: %L1.").arg(totals.newSites), reachText(totals.radius, totals.onGround)};
}

QVariantMap Question::results(const Totals& totals) const {
    return {{"RADIUS", totals.radius},
            {"SITE_COUNT", totals.newSites},
            {"LOWER_BOUND", totals.bound},
            {"FAILED", totals.failed}};
}

} // namespace facilitycover::plugin
