#include "algorithms/parameter_values.h"

#include "input/roads.h"

#include <qgsexception.h>

#include <cmath>
#include <limits>

namespace facilitycover::plugin {

double ParameterValues::magnitude(const QString& name, bool mayBeZero) const {
    const double value = number(name).value_or(0);
    if (value < 0 || (value == 0 && !mayBeZero))
        throw QgsProcessingException(
            (mayBeZero ? tr("%1 must be 0 or more, and is %2.") : tr("%1 must be greater than 0, and is %2."))
                .arg(name)
                .arg(value));
    return value;
}

RoadSettings ParameterValues::roadSettings() const {
    RoadSettings roads;
    roads.options.strategy = static_cast<Strategy>(choice("STRATEGY", 0));
    roads.options.travel = static_cast<Travel>(choice("TRAVEL", 0));
    roads.options.tolerance = magnitude("TOLERANCE", true);
    roads.options.longestLeg = magnitude("POINT_TOLERANCE", true);
    roads.rules = static_cast<RoadRules>(choice("ROAD_RULES", 0));
    roads.directionField = text("DIRECTION_FIELD");
    roads.forwardValue = text("VALUE_FORWARD");
    roads.backwardValue = text("VALUE_BACKWARD");
    roads.bothValue = text("VALUE_BOTH");
    roads.defaultDirection = static_cast<Direction>(choice("DEFAULT_DIRECTION", 2));
    roads.speedField = text("SPEED_FIELD");
    roads.defaultSpeed = magnitude("DEFAULT_SPEED", false);
    roads.costField = text("COST_FIELD");
    roads.margin = magnitude("MARGIN", false);
    return roads;
}

int ParameterValues::demandBand() const {
    const double band = given("DEMAND_RASTER") ? number("DEMAND_BAND").value_or(1) : 1;
    if (band < 1 || band > std::numeric_limits<int>::max() || band != std::floor(band))
        throw QgsProcessingException(tr("DEMAND_BAND must be a whole number from 1, and is %1.").arg(band));
    return static_cast<int>(band);
}

void ParameterValues::requireDemand() const {
    if (!hasDemand())
        throw QgsProcessingException(tr("\"%1\" serves people, and there are none. Give them as DEMAND or "
                                        "DEMAND_RASTER. To serve all the "
                                        "ground or all the roads, use \"Place facilities\".")
                                         .arg(algorithm_.displayName()));
}

std::optional<double> ParameterValues::targetPercent() const {
    const double percent = number("TARGET_PCT").value_or(100);
    if (percent <= 0 || percent > 100)
        throw QgsProcessingException(
            tr("TARGET_PCT is a percentage, so it must be greater than 0 and at most 100, and is %1.")
                .arg(percent, 0, 'g', 15));
    if (percent < 100 && !hasDemand())
        throw QgsProcessingException(
            tr("TARGET_PCT under 100 is a share of the demand, and there is none. Give "
               "DEMAND or DEMAND_RASTER, or set TARGET_PCT to 100."));
    return percent < 100 ? std::optional(percent) : std::nullopt;
}

QString ParameterValues::directionProblem(const RoadSettings& roads) {
    QStringList values{roads.forwardValue, roads.backwardValue, roads.bothValue};
    values.removeAll({});
    if (roads.directionField.isEmpty() != values.isEmpty())
        return tr("DIRECTION_FIELD goes with the values that mark a direction in it: VALUE_FORWARD, "
                  "VALUE_BACKWARD or VALUE_BOTH. Give the field and at least one of them, or none.");
    if (values.removeDuplicates() > 0)
        return tr(
            "Two of VALUE_FORWARD, VALUE_BACKWARD and VALUE_BOTH are the same. Give each its own value.");
    return {};
}

QString ParameterValues::nothingToServe() {
    return tr("There is nothing to serve. Give a region (INPUT), roads (ROADS) or demand (DEMAND or "
              "DEMAND_RASTER).");
}

QString ParameterValues::travelProblem(const Settings& settings) const {
    const bool byRoad = given("ROADS");
    const bool hasDemand = this->hasDemand();
    if (given("DEMAND") && given("DEMAND_RASTER"))
        return tr("DEMAND_RASTER takes the place of DEMAND. Give one of the two, and leave the other unset.");
    if (algorithm_.parameterDefinition("INPUT") != nullptr && !given("INPUT")) {
        if (!byRoad && !hasDemand)
            return nothingToServe();
        if (settings.splitsLayer())
            return tr("EACH_FEATURE and GROUP_FIELD make regions of the features of INPUT. Give that layer, "
                      "or leave them unset.");
    }
    if ((byRoad || hasDemand) && settings.search.method != Method::Best)
        return tr(
            "Lebedev's iteration (METHOD=1) covers ground as the crow flies, and knows neither ROADS nor "
            "DEMAND. Set METHOD to 0.");
    if (!given("DEMAND") && given("WEIGHT_FIELD"))
        return tr("WEIGHT_FIELD is a field of DEMAND. Give that layer, or leave the field unset.");
    if (!byRoad && settings.travel.isFastest())
        return tr("The fastest way (STRATEGY=1) needs roads. Give them as ROADS, or set STRATEGY to 0.");
    for (const char* field : {"DIRECTION_FIELD", "SPEED_FIELD", "COST_FIELD"}) {
        if (!byRoad && given(field))
            return tr("%1 is a field of ROADS. Give that layer, or leave the field unset.").arg(field);
    }
    if (settings.inPlane && settings.travel.needsSpeeds())
        return fastestInPlaneProblem();
    if (settings.travel.isFastest() && regional("MAX_DISTANCE"))
        return tr("The fastest way (STRATEGY=1) is measured in minutes. Give the limit as MAX_TIME and leave "
                  "MAX_DISTANCE unset, or set STRATEGY to 0.");
    if (!settings.travel.isFastest() && regional("MAX_TIME"))
        return tr("MAX_TIME is for the fastest way by road. Give ROADS and set STRATEGY to 1, or give the "
                  "limit as MAX_DISTANCE and leave MAX_TIME unset.");
    return byRoad ? directionProblem(settings.travel) : QString();
}

} // namespace facilitycover::plugin
