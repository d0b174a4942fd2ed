#include "solving/wording.h"

#include <QCoreApplication>

#include <algorithm>
#include <cmath>

namespace facilitycover::plugin {
namespace {

struct Wording {
    Q_DECLARE_TR_FUNCTIONS(Wording)
};

} // namespace

QString sitesText(qlonglong count) {
    return count == 1 ? Wording::tr("1 site") : Wording::tr("%L1 sites").arg(count);
}

QString fleetText(const Cover& cover) {
    const int added = cover.newSiteCount();
    const int existing = static_cast<int>(cover.sites.size()) - added;
    if (existing == 0 || added == 0)
        return sitesText(added + existing);
    return Wording::tr("%1 (%L2 new, %L3 existing)")
        .arg(sitesText(added + existing))
        .arg(added)
        .arg(existing);
}

QString costText(double cost, Unit unit, Rounding rounding) {
    const QString text = readableCost(cost, unit, rounding);
    return unit == Unit::Layer ? Wording::tr("%1 layer units").arg(text) : text;
}

QString radiusText(double radius, Unit unit) {
    return costText(radius, unit, Rounding::Up);
}

QString radiusCaption(const Outcome& outcome) {
    return readableCost(outcome.answers.back().cover.radius, outcome.unit(), Rounding::Up);
}

QString limitText(const Outcome& outcome) {
    return readableCost(outcome.job.region.maxDistance.value_or(0), outcome.unit());
}

bool isBesideExisting(const Answer& answer) {
    const std::vector<Site>& sites = answer.cover.sites;
    return !answer.boundMovesAllSites &&
           std::any_of(sites.begin(), sites.end(), [](const Site& site) { return site.existing; });
}

QString servedText(Subject subject, bool hasUnreached) {
    if (subject == Subject::Demand)
        return hasUnreached ? Wording::tr("every demand point that is reached")
                            : Wording::tr("every demand point");
    if (subject == Subject::Roads)
        return hasUnreached ? Wording::tr("every point of every road that is reached")
                            : Wording::tr("every point of every road");
    return Wording::tr("every point of the region");
}

QString meanText(double mean, Unit unit) {
    return Wording::tr("On average, the demand is %1 from its site.").arg(costText(mean, unit));
}

QStringList reachSentences(const Totals& totals) {
    const QString radius = radiusText(totals.radius, totals.unit);
    if (totals.subject == Subject::Ground)
        return {Wording::tr("Every point is within %1 of a site.").arg(radius)};
    QStringList sentences{Wording::tr("In them, %1 is within %2 of a site.")
                              .arg(servedText(totals.subject, totals.weights.unreached > 0), radius)};
    if (totals.weights.mean)
        sentences << meanText(*totals.weights.mean, totals.unit);
    return sentences;
}

QStringList lostSentences(const Totals& totals) {
    if (totals.lostWeight <= 0)
        return {};
    if (totals.subject == Subject::Demand)
        return {lostDemandText(totals.lostWeight)};
    return {
        Wording::tr("The roads of the regions that failed, with a length of %1, are counted as not served.")
            .arg(costText(totals.lostWeight, totals.unit == Unit::Layer ? Unit::Layer : Unit::Metres))};
}

QString spareUseText(const Answer& answer, const QString& useText) {
    const std::vector<Site>& sites = answer.cover.sites;
    int idle = 0;
    for (std::size_t k = 0; answer.service && k < sites.size(); ++k)
        idle += !sites[k].existing && !answer.service->loads.at(k).serves ? 1 : 0;
    return idle == 0 ? useText : Wording::tr("New sites that serve nobody: %L1.").arg(idle);
}

QString worstPlaceText(const Answer& answer, bool onGround) {
    if (onGround && answer.worstPosition)
        return Wording::tr("longitude %1, latitude %2")
            .arg(answer.worstPosition->lon, 0, 'f', 5)
            .arg(answer.worstPosition->lat, 0, 'f', 5);
    return Wording::tr("x %1, y %2")
        .arg(answer.cover.worst.x, 0, 'g', 9)
        .arg(answer.cover.worst.y, 0, 'g', 9);
}

QStringList searchNotes(const Answer& answer) {
    const Cover& cover = answer.cover;
    QStringList notes;
    if (cover.provedOptimal)
        notes << (answer.service ? Wording::tr("This choice of sites is proved optimal.")
                                 : Wording::tr("This choice of candidate sites is proved optimal."));
    if (cover.timedOut)
        notes << Wording::tr(
            "The time limit ended the search; these are the best cover and bound found by then.");
    return notes;
}

QStringList radiusNotes(const Answer& answer, bool onGround) {
    const Cover& cover = answer.cover;
    QStringList notes;
    if (cover.radiusUnimproved && cover.newSiteCount() > 0)
        notes << Wording::tr(
                     "The radius is set elsewhere, at %1. The new sites cannot lower the radius, so they "
                     "stand where they help most.")
                     .arg(worstPlaceText(answer, onGround));
    else if (cover.spareSites > 0)
        notes << Wording::tr("The radius is set elsewhere, at %1, and at least %2 fewer would reach it too.")
                     .arg(worstPlaceText(answer, onGround), sitesText(cover.spareSites))
              << spareUseText(answer,
                              Wording::tr("Spare sites stand where they shorten the next-worst distances."));
    if (cover.worstIsAtItsBest && cover.radius > 0)
        notes << Wording::tr("No site that is allowed could be nearer to the worst-served point, at %1, so "
                             "more sites would not lower the radius.")
                     .arg(worstPlaceText(answer, onGround));
    if (cover.remotePartSetsRadius)
        notes << Wording::tr("A remote island or outlying part, at %1, sets the radius; the rest of the "
                             "region is served better. Add a site, or cover that part on its own.")
                     .arg(worstPlaceText(answer, onGround));
    return notes;
}

QStringList speckNotes(const Specks& specks, bool onGround) {
    if (specks.minArea == 0)
        return {};
    const QString finding =
        specks.sites > 0
            ? Wording::tr("New sites that serve nothing but specks of land: %L1.").arg(specks.sites)
            : Wording::tr("The part that sets the radius is a speck of land.");
    // Without an exponent or separators, so that it can be pasted into the dialog.
    const int decimals = std::max(0, 1 - static_cast<int>(std::floor(std::log10(specks.minArea))));
    return {finding + ' ' +
            Wording::tr("MIN_AREA=%1, the advanced parameter \"Smallest part to cover\", would leave out the "
                        "parts under %2: %L3 of them, with %4 of the region's area.")
                .arg(QString::number(specks.minArea, 'f', decimals), readableArea(specks.minArea, onGround))
                .arg(specks.leftOut.count)
                .arg(readableShare(specks.leftOut.share, Rounding::Up))};
}

QStringList smallPartWarnings(const SmallParts& leftOut, bool onGround) {
    if (leftOut.count == 0)
        return {};
    return {
        Wording::tr("Separate parts left out, since they are smaller than MIN_AREA: %L1, with an area of %2. "
                    "No figure counts them.")
            .arg(leftOut.count)
            .arg(readableArea(leftOut.area, onGround))};
}

QStringList narrowHoleWarnings(const NarrowHoles& holes) {
    if (holes.count == 0)
        return {};
    return {Wording::tr("Holes in the region that are narrower than 1% of SETBACK, and that sites keep back "
                        "from all the same: %L1, such as at x %2, y %3. If they are gaps between features, "
                        "dissolve the layer and run \"Delete holes\" first.")
                .arg(holes.count)
                .arg(holes.example.x, 0, 'g', 9)
                .arg(holes.example.y, 0, 'g', 9)};
}

QStringList geometryWarnings(int repaired, int withoutArea) {
    QStringList warnings;
    if (repaired > 0)
        warnings << Wording::tr("Features with an invalid geometry that was repaired: %1.").arg(repaired);
    if (withoutArea > 0)
        warnings << Wording::tr("Features skipped because their polygons have no area: %1.").arg(withoutArea);
    return warnings;
}

} // namespace facilitycover::plugin
