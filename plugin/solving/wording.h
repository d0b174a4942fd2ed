#pragma once

/// \file
/// The phrases in which any algorithm speaks of a cover.

#include "solving/job.h"

namespace facilitycover::plugin {

/// The sites that were placed, and those that were there.
QString fleetText(const Cover& cover);
/// Rounded up, with its unit.
QString radiusText(double radius, bool onGround);
/// The sentence that gives the radius of many regions.
QString reachText(double radius, bool onGround);
QString worstPlaceText(const Answer& answer, bool onGround);

/// What is worth knowing about an answer beyond its figures, as sentences.
QStringList notesOn(const Answer& answer, bool onGround);
QStringList geometryWarnings(int repaired, int withoutArea);

} // namespace facilitycover::plugin
