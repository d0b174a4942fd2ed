#include "presentation/goal_figures.h"

#include "presentation/report.h"

#include <QLocale>

namespace facilitycover {
namespace {

QString meaningOfRadius(const CoverFigures& outcome) {
    if (!outcome.service)
        return outcome.onGround
                   ? Report::tr("The radius is the greatest distance, on the ground, from any point of the "
                                "region to its nearest site.")
                   : Report::tr("The radius is the greatest distance, in the layer's own units, from any "
                                "point of the region to its nearest site.");
    const ServiceFigures& service = *outcome.service;
    if (!service.byRoad)
        return Report::tr(
            "The radius is the greatest straight distance from a demand point to its nearest site.");
    if (service.inMinutes)
        return service.hasDemand
                   ? Report::tr("The radius is the longest time by road between a demand point and its "
                                "nearest site.")
                   : Report::tr("The radius is the longest time by road between any point of a road and its "
                                "nearest site.");
    return service.hasDemand
               ? Report::tr(
                     "The radius is the longest way by road between a demand point and its nearest site.")
               : Report::tr("The radius is the longest way by road between any point of a road and its "
                            "nearest site.");
}

QString meaningOfTrip(const ServiceFigures& service) {
    return service.byRoad
               ? Report::tr("A trip is the way by road between a demand point and its nearest site.")
               : Report::tr("A trip is the straight line between a demand point and its nearest site.");
}

QString rivalsOf(const CoverFigures& outcome) {
    return rivalSitesText(outcome.besideExisting, outcome.isTotal);
}

/// `sentence` takes the bound and the gap.
void addBound(GoalFigures& goal, const CoverFigures& outcome, const Figure& bound, const QString& sentence) {
    const auto [low, high] = std::minmax(goal.reached.value, bound.value);
    const double gap = outcome.provedOptimal ? 0 : gapPercent(high, low);
    goal.bound = bound;
    goal.gap = {Report::tr("Gap to the bound"), gap / 100, readableGap(gap)};
    if (!outcome.boundSaysNothing())
        goal.meaning += ' ' + sentence.arg(bound.text, goal.gap->text);
}

void addProvedOptimum(GoalFigures& goal, const CoverFigures& outcome) {
    addBound(goal, outcome, {Report::tr("Proven bound"), goal.reached.value, goal.reached.text},
             Report::tr("It is proved that no placement of %1 does better than %2: the gap is %3.")
                 .arg(rivalsOf(outcome)));
}

GoalFigures ofRadius(const CoverFigures& outcome) {
    GoalFigures goal{radiusFigure(outcome), {}, {}, meaningOfRadius(outcome)};
    if (outcome.bound > 0)
        addBound(
            goal, outcome,
            {Report::tr("Proven bound"), outcome.bound,
             readableCost(outcome.bound, outcome.unit(), Rounding::Down)},
            Report::tr("No placement of %1 can do better than %2, so the radius could fall by %3 at most.")
                .arg(rivalsOf(outcome)));
    return goal;
}

GoalFigures ofMean(const CoverFigures& outcome) {
    GoalFigures goal{
        meanFigure(outcome),
        {},
        {},
        Report::tr("The sites are placed to make the mean trip, weighted by the demand, shortest.")};
    if (outcome.goalBound && outcome.provedOptimal)
        addProvedOptimum(goal, outcome);
    else if (outcome.goalBound)
        addBound(goal, outcome,
                 {Report::tr("Proven lower bound"), *outcome.goalBound,
                  readableCost(*outcome.goalBound, outcome.unit(), Rounding::Down)},
                 Report::tr("No placement of %1 has a mean below %2, so it could fall by %3 at most.")
                     .arg(rivalsOf(outcome)));
    return goal;
}

GoalFigures ofServed(const CoverFigures& outcome) {
    GoalFigures goal{
        servedFigure(outcome),
        {},
        {},
        Report::tr("The sites are placed to bring the most demand within %1.").arg(readableLimit(outcome))};
    if (outcome.goalBound && outcome.provedOptimal)
        addProvedOptimum(goal, outcome);
    else if (outcome.goalBound)
        addBound(goal, outcome,
                 {Report::tr("Proven upper bound"), *outcome.goalBound,
                  readableWeight(*outcome.goalBound, Rounding::Up)},
                 Report::tr(
                     "No placement of %1 serves more than %2, so these fall short of the best by %3 at most.")
                     .arg(rivalsOf(outcome)));
    return goal;
}

GoalFigures ofShare(const CoverFigures& outcome) {
    const QString share = outcome.targetShare ? Report::tr("%L1%").arg(100 * *outcome.targetShare, 0, 'g', 9)
                                              : Report::tr("the target share");
    const QString demand =
        outcome.isTotal ? Report::tr("each covered region's demand") : Report::tr("the demand");
    GoalFigures goal{{Report::tr("New sites"), static_cast<double>(outcome.newSites),
                      QLocale().toString(outcome.newSites)},
                     {},
                     {},
                     Report::tr("These are the fewest new sites found that bring %1 of %2 within %3.")
                         .arg(share, demand, readableLimit(outcome))};
    if (outcome.newSites == 0)
        goal.meaning = Report::tr("The existing sites already bring %1 of %2 within %3.")
                           .arg(share, demand, readableLimit(outcome));
    else if (outcome.goalBound)
        addBound(goal, outcome,
                 {Report::tr("Proven lower bound"), *outcome.goalBound, readableWeight(*outcome.goalBound)},
                 outcome.isTotal
                     ? Report::tr("It cannot be done in each region with fewer than %1 in all, a gap of %2.")
                     : Report::tr("It cannot be done with fewer than %1, a gap of %2."));
    return goal;
}

} // namespace

GoalFigures goalFigures(const CoverFigures& outcome) {
    GoalFigures goal = outcome.goal == Goal::Mean     ? ofMean(outcome)
                       : outcome.goal == Goal::Served ? ofServed(outcome)
                       : outcome.goal == Goal::Share  ? ofShare(outcome)
                                                      : ofRadius(outcome);
    if (!outcome.service)
        return goal;
    if (outcome.goal != Goal::Radius)
        goal.meaning += ' ' + meaningOfTrip(*outcome.service);
    if (outcome.unit() == Unit::Layer)
        goal.meaning += ' ' + Report::tr("Costs are in the layer's own units.");
    if (outcome.service->unreached > 0)
        goal.meaning += ' ' + Report::tr("What is unreached counts in the shares, but not in the costs.");
    return goal;
}

Figure radiusFigure(const CoverFigures& outcome) {
    return {outcome.goal == Goal::Radius ? Report::tr("Radius") : Report::tr("Longest trip"), outcome.radius,
            readableCost(outcome.radius, outcome.unit(), Rounding::Up)};
}

Figure meanFigure(const CoverFigures& outcome) {
    const double mean = outcome.mean().value();
    return {outcome.unit() == Unit::Minutes ? Report::tr("Mean time") : Report::tr("Mean distance"), mean,
            readableCost(mean, outcome.unit())};
}

Figure servedFigure(const CoverFigures& outcome) {
    const ServiceFigures& service = outcome.service.value();
    const double served = service.served.value_or(service.reached());
    return {service.hasDemand ? Report::tr("Demand served") : Report::tr("Roads served"), served,
            readableLoad(outcome, served)};
}

QString readableLimit(const CoverFigures& outcome) {
    return outcome.maxDistance ? readableCost(*outcome.maxDistance, outcome.unit()) : Report::tr("the limit");
}

QString readableLoad(const CoverFigures& outcome, double weight) {
    return outcome.hasDemand() ? readableWeight(weight) : readableCost(weight, outcome.lengthUnit());
}

Figure shortfall(const CoverFigures& outcome) {
    if (outcome.goal == Goal::Radius)
        return radiusFigure(outcome);
    if (outcome.goal == Goal::Mean)
        return meanFigure(outcome);
    const double share = std::max(0.0, 1 - outcome.coveredShare.value_or(0));
    return {Report::tr("Not served"), share, readableShare(share, Rounding::Up)};
}

} // namespace facilitycover
