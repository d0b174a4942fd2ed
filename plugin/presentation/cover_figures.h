#pragma once

#include "presentation/readable.h"

#include <facilitycover/cover.h>

#include <QString>

#include <optional>
#include <vector>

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

    double reached() const { return weight - unreached; }
};

/// How the existing sites serve without the new ones.
struct TodayFigures {
    ServiceFigures service;
    std::optional<double> radius; ///< empty when they reach nothing
    double nearer = 0;            ///< the demand that a new site is nearer to, or is the first to reach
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
    bool besideExisting = false; ///< the bounds keep existing sites where they are
    bool isTotal = false;        ///< of several regions, each solved on its own
    Goal goal = Goal::Radius;
    std::optional<double> goalBound;
    bool provedOptimal = false;
    std::optional<double> maxDistance;
    std::optional<double> targetShare;
    std::optional<double> coveredShare;
    std::optional<ServiceFigures> service;
    std::optional<TodayFigures> today;

    /// With nothing to place, a bound only repeats the figure.
    bool boundSaysNothing() const { return besideExisting && newSites == 0; }
    bool hasDemand() const { return service && service->hasDemand; }
    Unit lengthUnit() const { return onGround ? Unit::Metres : Unit::Layer; }
    /// Of the radius and the other costs.
    Unit unit() const { return service && service->inMinutes ? Unit::Minutes : lengthUnit(); }
    std::optional<double> mean() const { return service ? service->mean : std::nullopt; }
};

/// Regions that were covered, as one: weights and counts add, means are weighted, and the radius is the
/// greatest. A goal's bound, a limit or today's figures are kept only if they hold for all. Empty unless all
/// have a service in the same unit.
std::optional<CoverFigures> totalOf(const std::vector<const CoverFigures*>& regions);

} // namespace facilitycover
