#pragma once

#include "presentation/readable.h"

#include <QString>

#include <optional>

namespace facilitycover {

/// What is served by road or with demand. Without demand, a weight is a length of road.
struct ServiceFigures {
    bool byRoad = false;
    bool hasDemand = false;
    bool inMinutes = false;
    double weight = 0;
    double unreached = 0;
    std::optional<double> served = {}; ///< within the limit, if there is one
    std::optional<double> mean = {};   ///< of the demand that is reached
};

/// The figures of one ReportEntry, which the report keeps for all of them.
struct CoverFigures {
    bool failed = false;
    QString message;
    bool onGround = true;
    int newSites = 0;
    int existingSites = 0;
    double radius = 0;
    double bound = 0;
    std::optional<double> maxDistance;
    std::optional<double> coveredShare;
    std::optional<ServiceFigures> service;

    Unit lengthUnit() const { return onGround ? Unit::Metres : Unit::Layer; }
    /// Of the radius and the other costs.
    Unit unit() const { return service && service->inMinutes ? Unit::Minutes : lengthUnit(); }
    std::optional<double> mean() const { return service ? service->mean : std::nullopt; }
};

} // namespace facilitycover
