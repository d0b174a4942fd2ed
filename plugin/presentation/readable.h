#pragma once

/// \file
/// Figures as people read them, for logs, layer names and the report.

#include <QString>

namespace facilitycover {

/// A radius is rounded up and a bound down, so that what is printed is still true.
enum class Rounding { Nearest, Up, Down };

/// What a radius, a bound or a limit is measured in.
enum class Unit { Metres, Minutes, Layer };

/// "m", "min" or "layer". Scripts read it, so it is not translated.
QString unitName(Unit unit);

/// Four significant digits: "183.1 km", "7.222 m", "12.35 min", or a bare "0.3262" in a layer's units.
QString readableCost(double cost, Unit unit, Rounding rounding = Rounding::Nearest);

/// Four significant digits: "312,700 km²" or "52.3 m²" on the ground, and a bare number in the plane.
QString readableArea(double area, bool onGround);

/// A number of people or the like: whole from 1,000 up, and else with four significant digits.
QString readableWeight(double weight, Rounding rounding = Rounding::Nearest);

/// A share from 0 to 1, to a tenth of a percent. Rounded down, only a whole cover reads as 100%; rounded up,
/// only a proved optimum has a gap of 0%.
QString readableShare(double share, Rounding rounding = Rounding::Down);

/// The greatest of 1, 2 and 5 times a power of ten that is at most `limit`, for axes and scale bars.
double roundStepBelow(double limit);

/// How far the radius is above the bound, in percent of the radius.
double gapPercent(double radius, double bound);

} // namespace facilitycover
