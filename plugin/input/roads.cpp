#include "input/roads.h"

#include "presentation/readable.h"
#include "support/crs_choice.h"

#include <qgsexception.h>

#include <cmath>

namespace facilitycover::plugin {
namespace {

/// To two digits, so that the value which is printed still does its work.
double roundedUp(double value) {
    if (value <= 0)
        return value;
    const double step = std::pow(10, std::floor(std::log10(value)) - 1);
    return std::ceil(value / step) * step;
}

} // namespace

QString fastestInPlaneProblem() {
    return Roads::tr(
        "The fastest way (STRATEGY=1) cannot be found in the plane, whose units are no kilometres. "
        "Give each road's minutes as COST_FIELD, or measure on the ground, in a known CRS.");
}

Network Roads::networkIn(const QgsCoordinateReferenceSystem& crs, RunLog& log) {
    if (!crs.isValid() && settings_.needsSpeeds())
        throw QgsProcessingException(fastestInPlaneProblem());
    if (failure_)
        std::rethrow_exception(failure_);
    if (network_) {
        if (crs != crs_)
            throw QgsProcessingException(
                tr("ROADS cannot be measured for this layer as for those before it, since one of them has no "
                   "CRS. Assign the right CRS to that layer, or give it as ASSUME_CRS."));
        return *network_;
    }
    crs_ = crs;
    try {
        return network_.emplace(build(log));
    } catch (...) { // The lines are gone, so the other files of a folder cannot try again.
        failure_ = std::current_exception();
        throw;
    }
}

Network Roads::build(RunLog& log) {
    const auto cancelled = [&] { return log.isCancelled(); };
    RoadLines lines = std::exchange(lines_, {});
    Network network = crs_.isValid()
                          ? Network::onGround(std::move(lines), toCoreCrs(crs_), settings_.options, cancelled)
                          : Network::inPlane(std::move(lines), settings_.options, cancelled);
    describe(network.facts(), log);
    return network;
}

void Roads::describe(const NetworkFacts& facts, RunLog& log) const {
    log.info(tr("The network has %L1 segments, with a length of %2.")
                 .arg(facts.segments)
                 .arg(readableCost(facts.length, crs_.isValid() ? Unit::Metres : Unit::Layer)));
    if (facts.joinedEnds > 0)
        log.info(tr("Ends of lines that TOLERANCE joined to a road: %L1.").arg(facts.joinedEnds));
    if (facts.nearMisses > 0)
        log.warn(tr("Dead ends that stop just short of another road, or on it without a shared vertex: %L1. "
                    "They are not joined. If they should be, set TOLERANCE to %2.")
                     .arg(facts.nearMisses)
                     .arg(roundedUp(facts.nearMissTolerance)));
}

} // namespace facilitycover::plugin
