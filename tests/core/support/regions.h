#pragma once

#include <facilitycover/cover.h>

#include "base/random.h"
#include "geometry/vec3.h"

#include <string>

/// Regions and requests that the core's tests share.
namespace facilitycover::test {

constexpr const char* unitSquare = "POLYGON((0 0,1 0,1 1,0 1,0 0))";
constexpr const char* wholeEarth = "POLYGON((-180 -90,180 -90,180 90,-180 90,-180 -90))";

Wkb wkbOf(const std::string& wkt);
Region inPlane(const std::string& wkt);
Region onGround(const std::string& wkt, const std::string& crs = "EPSG:4326");

/// A jagged main land with a hole, and two islands, all within `size` of the centre.
std::string randomLand(Random random, Point centre = {}, double size = 1);
std::vector<Point> randomPoints(Random& random, int count, Point centre = {}, double size = 1);

/// A rectangle at 70° north, where maps stretch the ground unevenly. It is 1 km wide, and runs between two
/// distances in metres from a fixed place, along an azimuth.
Wkb fieldOn(const Crs& map, double azimuth, double from, double to);

/// Points of the region, from all of its parts alike.
std::vector<Point> pointsWithin(const Region& region, int count, Random& random);
/// How many cases a seeded test tries: the usual number, or CASES from the environment.
int caseCount(int usual);

/// Quick effort on one thread, with no work spent on the bound.
Options quick();
Rules anywhere();

/// Whether a point lies in a geometry or on its outline.
bool holds(const Wkb& geometry, Point point);
std::vector<Point> positionsOf(const Cover& cover);
bool sameSites(const Cover& a, const Cover& b);

/// The cause of the Error that a call throws; empty when it throws none.
template <class Call>
std::optional<Error::Cause> causeOf(const Call& call) {
    try {
        call();
    } catch (const Error& error) {
        return error.cause();
    }
    return std::nullopt;
}

} // namespace facilitycover::test

/// Compares two numbers within an absolute tolerance, and prints both in full when they differ.
#define VERIFY_NEAR(actual, expected, tolerance)                                                             \
    do {                                                                                                     \
        const double nearActual = (actual);                                                                  \
        const double nearExpected = (expected);                                                              \
        QVERIFY2(std::abs(nearActual - nearExpected) <= (tolerance),                                         \
                 qPrintable(QString::asprintf("%.15g, not %.15g", nearActual, nearExpected)));               \
    } while (false)
