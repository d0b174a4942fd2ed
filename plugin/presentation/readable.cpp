#include "presentation/readable.h"

#include <QCoreApplication>
#include <QLocale>

#include <algorithm>
#include <cmath>

namespace facilitycover {
namespace {

constexpr int significantDigits = 4;
/// In units of the last digit. Keeps 0.3 from being rounded up to 0.3001 by its binary error.
constexpr double roundingNoise = 1e-9;

double whole(double steps, Rounding rounding) {
    switch (rounding) {
    case Rounding::Up:
        return std::abs(std::ceil(steps - roundingNoise)); // never -0
    case Rounding::Down:
        return std::floor(steps + roundingNoise);
    case Rounding::Nearest:
        break;
    }
    return std::round(steps);
}

double rounded(double value, Rounding rounding) {
    if (!(value > 0) || !std::isfinite(value))
        return value;
    const double step = std::pow(10.0, std::floor(std::log10(value)) + 1 - significantDigits);
    return whole(value / step, rounding) * step;
}

QString digits(double value, Rounding rounding) {
    const double shown = rounded(value, rounding);
    return shown >= 1e4 && shown < 1e15 ? QLocale().toString(shown, 'f', 0)
                                        : QLocale().toString(shown, 'g', significantDigits);
}

} // namespace

QString unitName(Unit unit) {
    switch (unit) {
    case Unit::Metres:
        return QStringLiteral("m");
    case Unit::Minutes:
        return QStringLiteral("min");
    case Unit::Layer:
        break;
    }
    return QStringLiteral("layer");
}

bool isNoCost(double cost, Unit unit) {
    constexpr double dust = 1e-6;
    return std::abs(cost) <= (unit == Unit::Layer ? 0 : dust);
}

QString readableCost(double cost, Unit unit, Rounding rounding) {
    if (isNoCost(cost, unit))
        cost = 0;
    if (unit == Unit::Layer)
        return digits(cost, rounding);
    if (unit == Unit::Minutes)
        return QCoreApplication::translate("Units", "%1 min").arg(digits(cost, rounding));
    if (rounded(cost, rounding) < 1e3)
        return QCoreApplication::translate("Units", "%1 m").arg(digits(cost, rounding));
    return QCoreApplication::translate("Units", "%1 km").arg(digits(cost / 1e3, rounding));
}

QString readableArea(double area, bool onGround) {
    if (!onGround)
        return digits(area, Rounding::Nearest);
    if (area < 1e5)
        return QCoreApplication::translate("Units", "%1 m²").arg(digits(area, Rounding::Nearest));
    return QCoreApplication::translate("Units", "%1 km²").arg(digits(area / 1e6, Rounding::Nearest));
}

QString readableWeight(double weight, Rounding rounding) {
    return weight >= 1e3 && weight < 1e15 ? QLocale().toString(whole(weight, rounding), 'f', 0)
                                          : digits(weight, rounding);
}

QString readableShare(double share, Rounding rounding) {
    return QCoreApplication::translate("Units", "%L1%").arg(whole(1000 * share, rounding) / 10, 0, 'f', 1);
}

QString readableGap(double percent) {
    return QCoreApplication::translate("Units", "%L1%")
        .arg(whole(100 * percent, Rounding::Up) / 100, 0, 'f', 2);
}

QString rivalSitesText(bool besideExisting, bool inEachRegion) {
    if (inEachRegion)
        return besideExisting ? QCoreApplication::translate(
                                    "Wording", "as many new sites in each region, beside the existing ones,")
                              : QCoreApplication::translate("Wording", "as many sites in each region");
    return besideExisting
               ? QCoreApplication::translate("Wording", "as many new sites beside the existing ones")
               : QCoreApplication::translate("Wording", "as many sites");
}

QString lostDemandText(double weight) {
    return QCoreApplication::translate("Wording", "The demand of the regions that failed, a weight of %1, is "
                                                  "counted as not served, even where a site is near.")
        .arg(readableWeight(weight));
}

double roundStepBelow(double limit) {
    const double power = std::pow(10.0, std::floor(std::log10(limit)));
    return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

double gapPercent(double radius, double bound) {
    return radius > 0 ? 100 * std::max(0.0, 1 - bound / radius) : 0;
}

} // namespace facilitycover
