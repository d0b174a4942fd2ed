#pragma once

#include "input/settings.h"
#include "support/run_log.h"

#include <QCoreApplication>

#include <exception>

namespace facilitycover::plugin {

/// A run's ROADS: lines, until the first layer of regions tells how they are measured, and from then on the
/// network that all regions share. Use it from the algorithm's thread.
class Roads {
    Q_DECLARE_TR_FUNCTIONS(Roads)

public:
    Roads(RuleLayer read, RoadLines lines, RoadSettings settings)
        : layer(std::move(read)), lines_(std::move(lines)), settings_(std::move(settings)) {}

    /// Its CRS and extent, without features.
    RuleLayer layer;

    /// None are left once the network is built.
    const RoadLines& lines() const { return lines_; }
    /// `crs` is the one that the lines are taken to be in, and is invalid in the plane. Throws when the
    /// network cannot be built, or was built for another.
    Network networkIn(const QgsCoordinateReferenceSystem& crs, RunLog& log);

private:
    Network build(RunLog& log);
    void describe(const NetworkFacts& facts, RunLog& log) const;

    RoadLines lines_;
    RoadSettings settings_;
    QgsCoordinateReferenceSystem crs_;
    std::optional<Network> network_;
    std::exception_ptr failure_;
};

/// The error for the fastest way where nothing tells how long a road takes.
QString fastestInPlaneProblem();

} // namespace facilitycover::plugin
