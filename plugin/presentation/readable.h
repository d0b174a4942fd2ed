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

/// Whether it is 0 but for rounding. A layer's units may be of any size, so there only 0 is.
bool isNoCost(double cost, Unit unit);

/// Four significant digits: "183.1 km", "7.222 m", "12.35 min", or a bare "0.3262" in a layer's units.
QString readableCost(double cost, Unit unit, Rounding rounding = Rounding::Nearest);

/// Four significant digits: "312,700 km²" or "52.3 m²" on the ground, and a bare number in the plane.
QString readableArea(double area, bool onGround);

/// A number of people or the like: whole from 1,000 up, and else with four significant digits.
QString readableWeight(double weight, Rounding rounding = Rounding::Nearest);

/// A share from 0 to 1, to a tenth of a percent. Rounded down, only a whole cover reads as 100%.
QString readableShare(double share, Rounding rounding = Rounding::Down);

/// To a hundredth of a percent, and rounded up, so that only a proved optimum has a gap of 0%.
QString readableGap(double percent);

/// The layouts that a bound holds for, to follow "no placement of".
QString rivalSitesText(bool besideExisting, bool inEachRegion);

/// The sentence that says how a share over all regions counts those that failed.
QString lostDemandText(double weight);

/// The greatest of 1, 2 and 5 times a power of ten that is at most `limit`, for axes and scale bars.
double roundStepBelow(double limit);

/// How far the radius is above the bound, in percent of the radius.
double gapPercent(double radius, double bound);

} // namespace facilitycover
