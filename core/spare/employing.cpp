/// \file
/// Puts spare sites where they shorten the next-worst distances.

#include "spare/settling.h"

#include "geometry/enclosing_circle.h"
#include "problem/resize.h"

namespace facilitycover {
namespace {

/// How far within the radius a moved site must keep its rough zone, as a share of it.
constexpr double spareRoom = 8 * Settling::roughness;

} // namespace

/// A position for a spare site.
struct Settling::Offer {
    Vec3 at;
    double room = 0; ///< to the nearest site
    double gain = 0; ///< for the corner that it is meant for
};

/// The allowed position nearest to each corner, and positions all along the allowed outline for where
/// those are crowded.
std::vector<Settling::Offer> Settling::offers() const {
    const PointTree tree(sites_);
    std::vector<Offer> found;
    for (const Corner& corner : zonesOf(sites_).corners) {
        const Vec3 at = problem_.siting.project(problem_.frame().toSurface(corner.at));
        found.push_back({at, tree.nearest(at).distance, corner.distance - distance(at, corner.at)});
    }
    const Shape* outline = problem_.siting.outline();
    if (outline == nullptr ||
        std::any_of(found.begin(), found.end(), [&](const Offer& offer) { return offer.room >= spacing_; }))
        return found;
    const auto add = [&](const Vec3& onChord) {
        const Vec3 at = problem_.frame().toSurface(onChord);
        const double room = tree.nearest(at).distance;
        // Of the positions that gain nothing, those nearest to the others are the least absurd.
        if (room < 2 * radius_ || problem_.siting.isDiscrete())
            found.push_back({at, room, 1 / (room + rounding)});
    };
    for (const Chain& chain : outline->chains()) {
        add(outline->vertex(chain.last));
        for (int k = chain.first; k < chain.last; ++k) {
            const Vec3 &a = outline->vertex(k), &b = outline->vertex(k + 1);
            const int pieces = static_cast<int>(std::clamp(8 * distance(a, b) / spacing_, 1.0, 256.0));
            for (int piece = 0; piece < pieces; ++piece)
                add(between(a, b, 1.0 * piece / pieces));
        }
    }
    return found;
}

/// Adds at least one site: where it gains most, of the positions with room; otherwise where there is
/// most.
void Settling::employ() {
    std::vector<Offer> all = offers();
    const auto rankOf = [&](const Offer& offer) {
        return offer.room >= spacing_ ? std::pair(1, offer.gain) : std::pair(0, offer.room);
    };
    std::stable_sort(all.begin(), all.end(),
                     [&](const Offer& a, const Offer& b) { return rankOf(a) > rankOf(b); });
    Positions places;
    for (const Offer& offer : all)
        places.push_back(offer.at);
    const PointTree tree(places);
    std::vector<char> blocked(all.size());
    const int before = sizeOf(sites_);
    const int most = std::min(total_, before + 1 + before / 8);
    for (int k = 0; k < sizeOf(all) && sizeOf(sites_) < most; ++k) {
        const auto [best, rank] = std::pair(rankOf(all.front()), rankOf(all[k]));
        if (all[k].room < rounding || (k > 0 && (rank.first < best.first || rank.second < 0.7 * best.second)))
            break;
        if (blocked[k] != 0)
            continue;
        sites_.push_back(all[k].at);
        tree.near(all[k].at, square(all[k].room),
                  [&](int other, const Vec3&, double) { blocked[other] = 1; });
    }
    if (sizeOf(sites_) == before)
        addSites(problem_, sites_, total_, cap_, run_);
}

/// Moves each site towards the centre of the allowed ground that is nearest to its zone. The zone's own
/// centre would draw all sites to the one spot that is nearest to a place out of reach. Returns the
/// longest move.
double Settling::spread() {
    const Zones zones = zonesOf(sites_);
    const PointTree tree(sites_);
    double longest = 0;
    for (int site = problem_.firstNew(); site < total_; ++site) {
        if (site % 256 == 255)
            run_.poll();
        const Positions corners = zones.pointsOf(site);
        if (corners.empty() || zones.reaches[site] > (1 - spareRoom) * radius_)
            continue;
        Positions reachable;
        for (const Vec3& corner : corners)
            reachable.push_back(problem_.siting.outline() == &problem_.shape()
                                    ? corner
                                    : problem_.siting.project(problem_.frame().toSurface(corner)));
        const Vec3 from = sites_[site];
        const Circle current = circleAbout(from, reachable);
        Circle aim = enclosingCircle(problem_.frame(), reachable);
        if (!problem_.siting.encloses(aim.centre))
            aim = enclosingCircleOn(*problem_.siting.outline(), reachable, aim, current);
        if (aim.radius >= current.radius)
            continue;
        const double room = std::min(spacing_, roomAt(from, site, tree));
        for (const double share : {1.0, 0.5, 0.25}) {
            const Vec3 to =
                problem_.siting.project(problem_.frame().toSurface(between(from, aim.centre, share)));
            if (circleAbout(to, corners).radius <= (1 - spareRoom) * radius_ &&
                roomAt(to, site, tree) >= room) {
                sites_[site] = to;
                longest = std::max(longest, distance(from, to));
                break;
            }
        }
    }
    return longest;
}

/// The distance to the nearest other site. The tree has the sites as they stood before this step.
double Settling::roomAt(const Vec3& at, int site, const PointTree& tree) const {
    constexpr int neighbours = 12;
    double room = infinity;
    for (const int other : tree.nearestFew(at, neighbours))
        room = other == site ? room : std::min(room, distance(at, sites_[other]));
    return room;
}

} // namespace facilitycover
