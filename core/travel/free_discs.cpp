#include "travel/free_discs.h"

#include "geometry/enclosing_circle.h"
#include "proof/maximal_discs.h"
#include "proof/witnesses.h"

namespace facilitycover {
namespace {

/// Discs are a hair wider than they were asked to be.
constexpr double discResolution = 3e-6;

Spot spotAt(const Vec3& at) {
    return {-1, -1, 0, 0, at};
}

Positions positionsOf(const Witnesses& witnesses) {
    Positions positions;
    for (const Witness* witness : witnesses)
        positions.push_back(witness->point.at);
    return positions;
}

} // namespace

double FreeDiscs::resolution(double radius) const {
    const double span = problem_.shape().span() + frame_.toChord(radius);
    return discResolution * radius + frame_.toLength(3 * tracingError(frame_, span));
}

Priced FreeDiscs::nearestSite(const Spot& point) const {
    if (siting_.encloses(point.at))
        return {spotAt(point.at), 0};
    const Vec3 at = siting_.projectOnGround(point.at);
    return {spotAt(at), lengthTo(ruler_.stationAt(at), point)};
}

Spot FreeDiscs::anySite(Random& random) const {
    constexpr double spread = 0.01;
    return spotAt(
        siting_.project(problem_.jitter(customers_[random.below(sizeOf(customers_))].at, spread, random)));
}

/// Two witnesses that are all but one place lose nothing: a disc has room for the difference.
bool FreeDiscs::offer(const Witnesses& witnesses, double target, Offers& offers, Allowance& allowance) {
    const double chord = frame_.toChord(target);
    if (chord * frame_.curvature() >= std::sqrt(2.0))
        return false;
    const std::optional<Discs> discs = maximalDiscs(problem_, positionsOf(witnesses), chord, allowance);
    for (int disc = 0; discs && disc < discs->sets.size(); ++disc) {
        offers.sites.push_back(spotAt(siting_.project(frame_.toSurface(discs->centres[disc]))));
        offers.sets.append(discs->sets[disc]);
        allowance.spend(siting_.outline() != nullptr ? 1 : 0.1);
    }
    return discs.has_value();
}

std::vector<std::vector<Reach>> FreeDiscs::reachFrom(const Spots& sites, const Witnesses& witnesses,
                                                     double limit, Allowance& allowance) {
    // There may be far more sites than witnesses, so it is the witnesses that are indexed.
    const PointTree tree(positionsOf(witnesses));
    const double generous = limit + resolution(limit);
    const double squaredChord = square(frame_.toChord(generous) * stretch(limit));
    const double work = 0.1 + ruler_.workAt(limit);
    std::vector<std::vector<Reach>> reaches(witnesses.size());
    for (int site = 0; site < sizeOf(sites); ++site) {
        std::optional<Station> station;
        tree.near(sites[site].at, squaredChord, [&](int k, const Vec3&, double) {
            station = station ? station : ruler_.stationAt(sites[site].at);
            if (const double length = lengthTo(*station, witnesses[k]->point); length <= generous)
                reaches[k].push_back({site, length});
            allowance.spend(work);
        });
    }
    allowance.spend(0.1 * sizeOf(sites) + 0.3 * sizeOf(witnesses));
    return reaches;
}

Priced FreeDiscs::centre(const Witnesses& witnesses, Priced known, Allowance& allowance) {
    const Positions points = positionsOf(witnesses);
    Circle circle = enclosingCircle(frame_, points);
    if (!siting_.encloses(circle.centre))
        circle = enclosingCircleOn(*siting_.outline(), points, circle, circleAbout(known.spot.at, points));
    Priced centre{spotAt(frame_.toSurface(circle.centre)), 0};
    const Station station = ruler_.stationAt(centre.spot.at);
    for (const Witness* witness : witnesses)
        centre.cost = std::max(centre.cost, lengthTo(station, witness->point));
    allowance.spend(3 + 0.2 * sizeOf(witnesses));
    return centre.cost < known.cost ? centre : known;
}

} // namespace facilitycover
