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
/// Whether its bound keeps existing sites where they are.
bool isBesideExisting(const Answer& answer);
/// Such as "every demand point", within a sentence.
QString servedText(Subject subject, bool hasUnreached);
/// With "layer units" where it would be a bare number.
QString costText(double cost, Unit unit, Rounding rounding = Rounding::Nearest);
/// The sentence that gives the mean cost.
QString meanText(double mean, Unit unit);
/// Those that give the radius of many regions, and any mean.
QStringList reachSentences(const Totals& totals);
/// To follow a share of all regions' weight: how it counts those that failed, if any did.
QStringList lostSentences(const Totals& totals);
/// To follow the count of spare sites: `useText` if all new sites serve, and else how many do not.
QString spareUseText(const Answer& answer, const QString& useText);
QString worstPlaceText(const Answer& answer, bool onGround);

/// What is worth knowing about an answer beyond its figures, as sentences: how the search ended, and what
/// sets the radius.
QStringList searchNotes(const Answer& answer);
QStringList radiusNotes(const Answer& answer, bool onGround);
/// Names the value of MIN_AREA that would leave them out.
QStringList speckNotes(const Specks& specks, bool onGround);
QStringList smallPartWarnings(const SmallParts& leftOut, bool onGround);
QStringList narrowHoleWarnings(const NarrowHoles& holes);
QStringList geometryWarnings(int repaired, int withoutArea);

} // namespace facilitycover::plugin
