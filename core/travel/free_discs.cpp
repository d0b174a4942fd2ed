#include "travel/free_discs.h"

#include "geometry/enclosing_circle.h"
#include "proof/maximal_discs.h"
#include "proof/witnesses.h"

#include <set>

namespace facilitycover {
namespace {

/// Discs are a hair wider than they were asked to be.
constexpr double discResolution = 3e-6;
/// In the frame: more than a way to the layer and back rounds off.
constexpr double samePoint = 1e-11;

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

Vec3 FreeDiscs::anyOnOutline(Random& random) const {
    const Shape& outline = *siting_.outline();
    std::vector<Chain> chains;
    std::copy_if(outline.chains().begin(), outline.chains().end(), std::back_inserter(chains),
                 [](const Chain& chain) { return chain.last > chain.first; });
    if (chains.empty())
        return outline.vertex(0);
    const Chain& chain = chains[random.below(sizeOf(chains))];
    const int vertex = chain.first + random.below(chain.last - chain.first);
    return frame_.toSurface(between(outline.vertex(vertex), outline.vertex(vertex + 1), random.uniform()));
}

std::vector<Site> FreeDiscs::write(const Spots& sites, const StudyData& study) const {
    const Positions positions = positionsOf(sites);
    std::vector<Site> written = siting_.toSites(positions);
    // An allowed point takes one site, and a second one there would serve nobody.
    std::set<int> taken;
    Positions others;
    std::vector<Site*> seconds;
    Random random(sites.size());
    for (Site& site : written) {
        if (site.source >= 0 && !taken.insert(site.source).second) {
            seconds.push_back(&site);
            others.push_back(anyOnOutline(random));
        }
    }
    const std::vector<Site> moved = seconds.empty() ? std::vector<Site>() : siting_.toSites(others);
    for (std::size_t k = 0; k < seconds.size(); ++k)
        *seconds[k] = moved[k];

    // A site on a customer gets its very coordinates, except at an edge of the allowed ground.
    const PointTree tree(positions);
    const double same = square(samePoint);
    for (const Customer& customer : customers_) {
        tree.near(customer.at, same, [&](int site, const Vec3&, double) {
            const Vec3 at = problem_.region.projection.toFrame(written[site].position);
            const Shape* outline = siting_.outline();
            if (squaredDistance(at, customer.at) <= same &&
                (outline == nullptr || !isNearOutline(*outline, at, 0)))
                written[site].position = study.positionOf(customer);
        });
    }
    return written;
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
