#include "problem/exact_rules.h"

#include "region/figures.h"

namespace facilitycover {
namespace {

/// Text formats keep 15 digits of a coordinate.
constexpr double writtenPrecision = 2e-14;
/// As shares of the extent.
constexpr double shortestNudge = 1e-13;
constexpr double longestNudge = 1e-4;
constexpr double longestNudgeForMargin = 5e-3;
/// A wedge of two degrees has room for a margin this many margins from its tip.
constexpr double wedgeDepth = 128;

Point towards(Point from, double angle, double length) {
    return {from.x + length * std::cos(angle), from.y + length * std::sin(angle)};
}

} // namespace

ExactRules::ExactRules(const Wkb& areas, const Wkb& excluded, double clearance) : clearance_(clearance) {
    if (!areas.empty()) {
        areas_ = geos::read(areas);
        preparedAreas_ = geos::prepare(areas_.get());
    }
    if (!excluded.empty()) {
        excluded_ = geos::read(excluded);
        preparedExcluded_ = geos::prepare(excluded_.get());
    }
}

double ExactRules::marginAt(Point at) const {
    return std::max(clearance_, writtenPrecision * std::max(std::abs(at.x), std::abs(at.y)));
}

bool ExactRules::obeys(Point at, bool inArea, double margin) const {
    constexpr int probes = 8;
    for (int k = 0; k <= (margin > 0 ? probes : 0); ++k) {
        const Point probe = k == 0 ? at : towards(at, 2 * pi * k / probes, margin);
        if ((inArea && preparedAreas_ && !geos::intersects(preparedAreas_, probe)) ||
            (preparedExcluded_ && geos::intersects(preparedExcluded_, probe)))
            return false;
    }
    return true;
}

bool ExactRules::isSafe(Point at) const {
    return obeys(at, true, marginAt(at));
}

Point ExactRules::nudgeOnto(const Shape& outline, const Foot& foot, double extent) const {
    const Point a = outline.source(foot.a);
    const Point b = outline.source(foot.b);
    const Point onEdge = between(a, b, foot.along);
    const Point middle = between(a, b, 0.5);
    const bool ring = outline.chainOf(foot.a).ring;
    const double toMiddle = distance(onEdge, middle);
    for (const double margin : {marginAt(onEdge), marginAt(onEdge) / 2, 0.0}) {
        if (obeys(onEdge, ring, margin))
            return onEdge;
        const double reach =
            std::clamp(wedgeDepth * margin, longestNudge * extent, longestNudgeForMargin * extent);
        for (double step = std::max(shortestNudge * extent, 1.1 * margin); step < reach; step *= 2) {
            const Point along = between(onEdge, middle, toMiddle > step ? step / toMiddle : 1);
            constexpr int directions = 16;
            for (int k = 0; ring && k < 2 * directions; ++k) {
                // The second round leads out of a sharp tip.
                const Point at = k < directions ? towards(onEdge, 2 * pi * k / directions, step)
                                                : towards(along, 2 * pi * k / directions,
                                                          std::max(step / 100, 1.1 * margin));
                if (obeys(at, ring, margin))
                    return at;
            }
            if (obeys(along, ring, margin))
                return along;
        }
    }
    throw Error(Error::Cause::FailedCheck,
                "The allowed ground at " + textOf(onEdge) +
                    " is too narrow for a site to be written on it. Widen it, or exclude it.");
}

} // namespace facilitycover
