#pragma once

/// \file
/// The phrases in which any algorithm speaks of a cover.

#include "solving/question.h"

namespace facilitycover::plugin {

/// The sites that were placed, and those that were there.
QString fleetText(const Cover& cover);
/// Rounded up, with its unit.
QString radiusText(double radius, Unit unit);
/// Such as "every demand point", within a sentence.
QString servedText(Subject subject, bool hasUnreached);
/// The sentence that gives the mean cost.
QString meanText(double mean, Unit unit);
/// Those that give the radius of many regions, and any mean.
QStringList reachSentences(const Totals& totals);
QString worstPlaceText(const Answer& answer, bool onGround);

/// What is worth knowing about an answer beyond its figures, as sentences.
QStringList notesOn(const Answer& answer, bool onGround);
QStringList geometryWarnings(int repaired, int withoutArea);

} // namespace facilitycover::plugin
