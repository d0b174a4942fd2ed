#pragma once

/// \file
/// The phrases in which any algorithm speaks of a cover.

#include "presentation/readable.h"
#include "solving/question.h"

namespace facilitycover::plugin {

QString sitesText(qlonglong count);
/// The sites that were placed, and those that were there.
QString fleetText(const Cover& cover);
/// Rounded up, with its unit.
QString radiusText(double radius, Unit unit);
/// For a layer's name.
QString radiusCaption(const Outcome& outcome);
QString limitText(const Outcome& outcome);
/// Rounded up.
QString gapText(double percent);
/// Such as "every demand point", within a sentence.
QString servedText(Subject subject, bool hasUnreached);
/// With "layer units" where it would be a bare number.
QString costText(double cost, Unit unit, Rounding rounding = Rounding::Nearest);
/// The sentence that gives the mean cost.
QString meanText(double mean, Unit unit);
/// Those that give the radius of many regions, and any mean.
QStringList reachSentences(const Totals& totals);
QString worstPlaceText(const Answer& answer, bool onGround);

/// What is worth knowing about an answer beyond its figures, as sentences: how the search ended, and what
/// sets the radius.
QStringList searchNotes(const Answer& answer);
QStringList radiusNotes(const Answer& answer, bool onGround);
QStringList geometryWarnings(int repaired, int withoutArea);

} // namespace facilitycover::plugin
