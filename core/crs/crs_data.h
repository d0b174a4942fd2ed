#pragma once

#include "crs/catalogue.h"

#include <map>

namespace facilitycover {

/// What a Crs holds, apart from its way to WGS 84.
struct CrsData {
    /// Throws Error.
    explicit CrsData(const std::string& text);

    std::string definition;
    std::string name;
    double fullTurn = 0;
    double unitsPerMetre = 1;
    double semiMajorAxis = 0; ///< of its own ellipsoid
    double flattening = 0;
    /// PROJ strings that give degrees from Greenwich on the CRS's own datum, with no shift.
    std::vector<std::string> ownSteps;
    std::optional<Operation> toOwnDegrees;

    const Catalogue& operationsTo(const std::string& target, double targetTurn) const;
    const Catalogue& operationsToWgs84() const;

private:
    mutable std::mutex mutex_;
    mutable std::map<std::string, Catalogue> catalogues_;
};

/// The point, moved back if rounding has put it past a pole. Empty if it is no angle of a geographic CRS.
std::optional<Point> withinGlobe(Point point, double fullTurn);

/// A number in a PROJ string, in full and in any locale.
std::string projNumber(double value);

} // namespace facilitycover
