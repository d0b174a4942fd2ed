#include "solving/omissions.h"

#include <algorithm>

namespace facilitycover::plugin {

void Omissions::add(const Outcome& outcome, const Answer& answer) {
    barredCandidates_ = std::max(barredCandidates_, answer.cover.barredCandidates);
    if (!answer.service)
        return;
    const Service& service = *answer.service;
    lengthUnit_ = outcome.job.setting->lengthUnit();
    isOfRadius_ = answer.cover.goal == Goal::Radius;
    strays_ += outcome.strayCount;
    strayLength_ += outcome.strayLength;
    unreachedPoints_ += std::count_if(service.trips.begin(), service.trips.end(),
                                      [](const Trip& trip) { return trip.site < 0; });
    unreached_ += service.unreachedWeight;
    // The regions share their candidates and existing sites.
    skippedCandidates_ = std::max(skippedCandidates_, answer.cover.unreachedCandidates);
    strandedSites_ = std::max(strandedSites_, answer.cover.strandedSites);
    longLegs_ += service.longLegs;
}

QStringList Omissions::warnings() const {
    QStringList sentences;
    if (strays_ > 0)
        sentences << tr("Stray roads left out, since they cannot be driven to and from the rest: %L1, with a "
                        "length of %2. The output STRAYS shows them. Lines join only where they share a "
                        "vertex; TOLERANCE joins the ends that nearly touch.")
                         .arg(strays_)
                         .arg(readableCost(strayLength_, lengthUnit_));
    if (unreachedPoints_ > 0)
        sentences
            << tr("Demand points that are unreached, and left out of the longest trip and the mean: "
                  "%L1, with a weight of %L2. They are farther from a road than POINT_TOLERANCE, or belong "
                  "to a stray road or to roads without a site. In ASSIGNED they have no site_id.")
                   .arg(unreachedPoints_)
                   .arg(unreached_, 0, 'g', 12);
    else if (unreached_ > 0)
        sentences << tr("Roads that are unreached, since no site can drive to them, and left out of the "
                        "radius: %1. In SERVED they have no site_id.")
                         .arg(readableCost(unreached_, lengthUnit_));
    if (skippedCandidates_ > 0)
        sentences << tr("Candidates of ALLOWED skipped, since they are farther from a road than "
                        "POINT_TOLERANCE or belong to a stray road: %L1.")
                         .arg(skippedCandidates_);
    if (barredCandidates_ > 0)
        sentences
            << tr("Candidates of ALLOWED skipped for SETBACK, since they are not that far inside a region "
                  "or that far from EXCLUDED: %L1.")
                   .arg(barredCandidates_);
    if (strandedSites_ > 0)
        sentences << tr("Sites of EXISTING that cannot serve the region, since they stand outside it on "
                        "stray roads: %L1.")
                         .arg(strandedSites_);
    if (longLegs_ > 0)
        sentences
            << (isOfRadius_
                    ? tr("Sites or demand points whose straight leg to a road costs more than half the "
                         "radius: "
                         "%L1. One remote point can set the radius: check them, or lower POINT_TOLERANCE.")
                    : tr("Sites or demand points whose straight leg to a road costs more than half the "
                         "longest trip: %L1. Check them, or lower POINT_TOLERANCE."))
                   .arg(longLegs_);
    return sentences;
}

} // namespace facilitycover::plugin
