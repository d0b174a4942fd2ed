#include "solving/goal_question.h"

#include "solving/answer_drawing.h"
#include "solving/wording.h"

#include <algorithm>

namespace facilitycover::plugin {
namespace {

/// In percent of the greater, since a bound may be an upper or a lower one.
double gapBetween(double score, double bound) {
    return gapPercent(std::max(score, bound), std::min(score, bound));
}

Weights weightsIn(const Answer& answer) {
    return answer.service ? Weights::of(*answer.service, true) : Weights();
}

QString servedShareText(const Weights& weights) {
    return readableShare(weights.served.value_or(0) / weights.all);
}

/// Within a sentence.
QString reachText(const Weights& weights, const QString& limit) {
    return GoalQuestion::tr("%1 of the demand is within %2 of a site: %3 of %4")
        .arg(servedShareText(weights), limit, readableWeight(weights.served.value_or(0)),
             readableWeight(weights.all));
}

} // namespace

void GoalQuestion::complete(Answer& answer, const Inquiry& inquiry) const {
    const Cover& cover = answer.cover;
    answer.notes = searchNotes(answer);
    if (cover.spareSites > 0 && hasLimit_)
        answer.notes
            << tr("At least %1 could be dropped without serving less.").arg(sitesText(cover.spareSites)) +
                   ' ' + spareUseText(answer, tr("Spare sites stand where they shorten the trips."));
    else if (cover.spareSites > 0)
        answer.notes << tr("At least %1 could be dropped without making the trips longer.")
                            .arg(sitesText(cover.spareSites));
    answer.figures = {{"bound", QVariant()}, {"gap_pct", QVariant()}};
    if (const std::optional<double>& bound = cover.goalBound)
        answer.figures = {{"bound", *bound},
                          {"gap_pct", gapBetween(score(weightsIn(answer), cover.newSiteCount()), *bound)}};
    addGaps(answer, inquiry);
}

std::vector<Column> GoalQuestion::summaryColumns() const {
    if (!hasLimit_)
        return {};
    return {{"max_dist"}, {"cover_pct"}};
}

QStringList GoalQuestion::boundLines(const Outcome& outcome) const {
    const Answer& answer = outcome.answers.back();
    const Cover& cover = answer.cover;
    if (!cover.goalBound || cover.newSiteCount() == 0)
        return {};
    const double gap = cover.provedOptimal ? 0 : answer.figures["gap_pct"].toDouble();
    return {boundText({*cover.goalBound, gap, outcome.unit(), isBesideExisting(answer), false})};
}

QStringList GoalQuestion::details(const Outcome& outcome) const {
    const Answer& answer = outcome.answers.back();
    QStringList lines{tr("The longest trip is %1, for the demand at %2.")
                          .arg(radiusText(answer.cover.radius, outcome.unit()),
                               worstPlaceText(answer, outcome.onGround()))};
    if (hasLimit_)
        lines << meanText(weightsIn(answer).mean.value_or(0), outcome.unit());
    return lines + (answer.cover.goalBound ? boundLines(outcome) : QStringList(tr("No bound was proved.")));
}

QString GoalQuestion::verdict(const Outcome& outcome) const {
    const Answer& answer = outcome.answers.back();
    const Weights weights = weightsIn(answer);
    const QString fleet = fleetText(answer.cover);
    if (hasLimit_)
        return tr("With %1, %2.")
            .arg(fleet,
                 reachText(weights, costText(outcome.job.region.maxDistance.value_or(0), outcome.unit())));
    return (weights.unreached > 0 ? tr("With %1, the mean trip of the demand that is reached is %2.")
                                  : tr("With %1, the mean trip is %2."))
        .arg(fleet, costText(weights.mean.value_or(0), outcome.unit()));
}

QString GoalQuestion::caption(const Outcome& outcome) const {
    const Weights weights = weightsIn(outcome.answers.back());
    return hasLimit_ ? tr("%1 within %2").arg(servedShareText(weights), limitText(outcome))
                     : tr("mean %1").arg(readableCost(weights.mean.value_or(0), outcome.unit()));
}

QString GoalQuestion::brief(const Outcome& outcome) const {
    return (QStringList(verdict(outcome)) + boundLines(outcome)).join(' ');
}

QString GoalQuestion::spareSitesText(int regions) const {
    return tr("Regions with spare sites, where fewer would do as well: %1. The summary names them.")
        .arg(regions);
}

void GoalQuestion::tally(const Outcome& outcome) {
    const Answer& answer = outcome.answers.back();
    const Weights weights = weightsIn(answer);
    if (const std::optional<double>& bound = answer.cover.goalBound)
        bounds_.add({weights.all, weights.unreached, bound, bound});
    allOptimal_ = allOptimal_ && answer.cover.provedOptimal;
    besideExisting_ = besideExisting_ || isBesideExisting(answer);
}

QVariant GoalQuestion::totalBound(const Totals& totals) const {
    // Demand is missing when its region has no bound, has failed, or was covered before a run was resumed.
    constexpr double rounding = 1e-12;
    if (!bounds_.served || bounds_.all < totals.weights.all * (1 - rounding))
        return {};
    return score(bounds_, *bounds_.served);
}

QStringList GoalQuestion::conclusions(const Totals& totals) const {
    const Weights& weights = totals.weights;
    QStringList sentences{tr("New sites in all: %L1.").arg(totals.newSites)};
    if (hasLimit_)
        sentences << tr("Over all regions, %1.").arg(reachText(weights, tr("the limit")))
                  << lostSentences(totals);
    sentences << meanText(weights.mean.value_or(0), totals.unit);
    if (const QVariant bound = totalBound(totals); bound.isValid() && totals.newSites > 0) {
        const double gap = gapBetween(score(weights, static_cast<double>(totals.newSites)), bound.toDouble());
        sentences << boundText({bound.toDouble(), allOptimal_ ? 0 : gap, totals.unit, besideExisting_, true});
    }
    return sentences;
}

QVariantMap GoalQuestion::results(const Totals& totals) const {
    QVariantMap figures = Question::results(totals);
    figures.remove("LOWER_BOUND");
    return figures;
}

} // namespace facilitycover::plugin
