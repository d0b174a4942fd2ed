#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace facilitycover {

/// A position in the region's own coordinates, as a GIS stores it: easting or longitude first.
struct Point {
    double x = 0;
    double y = 0;
};

/// A position on WGS 84, in degrees.
struct LonLat {
    double lon = 0;
    double lat = 0;
};

/// A geometry as well-known binary: two-dimensional, with straight edges.
using Wkb = std::vector<unsigned char>;

/// Requests beyond these limits are refused before any work is done.
constexpr int maxSites = 100'000;
constexpr std::size_t maxVertices = 10'000'000;

/// A request that cannot be answered. what() names the cause and the remedy in English.
class Error : public std::runtime_error {
public:
    enum class Cause {
        EmptyRegion, ///< no polygon with an area was given
        BadCrs,      ///< PROJ cannot relate the CRS to the Earth
        OutsideCrs,  ///< coordinates do not fit their CRS
        BadGeometry, ///< GEOS cannot read or repair a geometry
        BadArgument, ///< a count or a distance makes no sense
        OverLimit,   ///< more than maxSites or maxVertices
        Impossible,  ///< no cover obeys the rules
        FailedCheck, ///< a result did not pass the library's own check, and is withheld
        BrokenRoads, ///< the roads fall into more pieces than the sites can serve, or none is usable
        OffRoad,     ///< a site, or all demand, is too far from the roads
        NoRoom,      ///< as Impossible, where the rules have a setback
    };

    Error(Cause cause, const std::string& message) : std::runtime_error(message), cause_(cause) {}
    Cause cause() const { return cause_; }

private:
    Cause cause_;
};

/// Thrown when the caller's `cancelled` callback returns true.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("The run was cancelled.") {}
};

} // namespace facilitycover
