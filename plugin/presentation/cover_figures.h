#pragma once

#include <QString>

#include <optional>

namespace facilitycover {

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
};

} // namespace facilitycover
