#pragma once

/// \file
/// Figures as people read them, for logs, layer names and the report.

#include <QString>

namespace facilitycover {

/// A radius is rounded up and a bound down, so that what is printed is still true.
enum class Rounding { Nearest, Up, Down };

/// Four significant digits: "183.1 km" or "7.222 m" on the ground, and a bare "0.3262" in the plane.
QString readableDistance(double distance, bool onGround, Rounding rounding = Rounding::Nearest);

/// Four significant digits: "312,700 km²" or "52.3 m²" on the ground, and a bare number in the plane.
QString readableArea(double area, bool onGround);

/// The greatest of 1, 2 and 5 times a power of ten that is at most `limit`, for axes and scale bars.
double roundStepBelow(double limit);

/// How far the radius is above the bound, in percent of the radius.
double gapPercent(double radius, double bound);

} // namespace facilitycover
