/// \file
/// Takes away the sites that the radius does not need, and parts those that stand side by side.

#include "spare/settling.h"

#include "problem/resize.h"

namespace facilitycover {

/// Takes away new sites that have a neighbour within `nearness`, while the radius stays within `limit`.
void Settling::release(double limit, double nearness) {
    std::vector<char> needed(sites_.size());
    std::fill_n(needed.begin(), problem_.firstNew(), 1);
    for (int round = 0; round == 0 || !run_.outOfTime(); ++round) {
        std::vector<char> gone = leastMissed(needed, limit, nearness);
        if (std::count(gone.begin(), gone.end(), 1) == 0)
            return;
        keepThoseMissed(gone, needed, limit);
        std::vector<char> stillNeeded;
        for (int site = 0; site < sizeOf(sites_); ++site) {
            if (gone[site] == 0)
                stillNeeded.push_back(needed[site]);
        }
        sites_ = without(gone);
        needed = std::move(stillNeeded);
    }
}

/// Replaces each site that is needed but crowded by a few with room, if those can do its work.
void Settling::separate(double limit) {
    PointTree tree(sites_);
    int tries = 20'000 / total_;
    for (int site = sizeOf(sites_) - 1; site >= problem_.firstNew() && tries > 0 && !run_.outOfTime();
         --site) {
        const PointTree::Hit neighbour = tree.nearest(sites_[site], site);
        if (neighbour.distance >= spacing_)
            continue;
        --tries;
        Positions others = sites_;
        others.erase(others.begin() + site);
        constexpr int mostStandIns = 4;
        for (int added = 0; added < mostStandIns && sizeOf(others) < total_; ++added) {
            const Vec3 missed = exactZonesOf(others).worst().at;
            const std::optional<Vec3> standIn = nearestWithRoom(missed, sites_[neighbour.index], others);
            if (!standIn || distance(*standIn, missed) > limit)
                break;
            others.push_back(*standIn);
            if (exactZonesOf(others).radius <= limit) {
                sites_ = std::move(others);
                tree.build(sites_);
                break;
            }
        }
    }
}

Zones Settling::exactZonesOf(const Positions& sites) const {
    return findZones(problem_.shape(), sites, safeCap(problem_.shape(), sites), ZoneDetail::reaches(0), run_);
}

Positions Settling::without(const std::vector<char>& gone) const {
    Positions kept;
    for (int site = 0; site < sizeOf(sites_); ++site) {
        if (gone[site] == 0)
            kept.push_back(sites_[site]);
    }
    return kept;
}

/// Flags sites whose zones' corners the others reach, and of which no two are neighbours.
std::vector<char> Settling::leastMissed(const std::vector<char>& needed, double limit,
                                        double nearness) const {
    std::vector<char> gone(sites_.size()), heir(sites_.size());
    const PointTree tree(sites_);
    std::vector<std::pair<double, int>> order;
    for (int site = 0; site < sizeOf(sites_); ++site) {
        if (needed[site] == 0 && tree.nearest(sites_[site], site).distance < nearness)
            order.emplace_back(0, site);
    }
    if (order.empty())
        return gone;
    const Zones zones = zonesOf(sites_);
    for (auto& [hole, site] : order)
        hole = holeLeftBy(problem_, sites_, tree, site, zones.begin(site), zones.end(site));
    std::sort(order.begin(), order.end());
    for (const auto& [hole, site] : order) {
        const int nearest = tree.nearest(sites_[site], site).index;
        if (hole > limit + roughness * radius_ || heir[site] != 0 || gone[nearest] != 0)
            continue;
        gone[site] = heir[nearest] = 1;
        for (int k = zones.starts[site]; k < zones.starts[site + 1]; ++k) {
            for (const int neighbour : {zones.corners[k].second, zones.corners[k].third}) {
                if (neighbour >= 0)
                    heir[neighbour] = 1;
            }
        }
    }
    return gone;
}

/// Measures at full detail, and gives back the sites that are missed.
void Settling::keepThoseMissed(std::vector<char>& gone, std::vector<char>& needed, double limit) const {
    while (true) {
        std::vector<int> absent;
        Positions places;
        for (int site = 0; site < sizeOf(sites_); ++site) {
            if (gone[site] != 0) {
                absent.push_back(site);
                places.push_back(sites_[site]);
            }
        }
        if (absent.empty())
            return;
        const Zones zones = exactZonesOf(without(gone));
        if (zones.radius <= limit)
            return;
        const PointTree tree(places);
        for (const Corner& corner : zones.corners) {
            if (corner.distance > limit && corner.distance == zones.reaches[corner.site]) {
                const int site = absent[tree.nearest(corner.at).index];
                gone[site] = 0;
                needed[site] = 1;
            }
        }
    }
}

/// Looks in rings around a site for the allowed position with room that is nearest to a place.
std::optional<Vec3> Settling::nearestWithRoom(const Vec3& place, const Vec3& around,
                                              const Positions& sites) const {
    const Frame& frame = problem_.frame();
    const PointTree tree(sites);
    std::optional<Vec3> best;
    const auto consider = [&](const Vec3& wanted) {
        const Vec3 at = problem_.siting.project(frame.toSurface(wanted));
        if (tree.nearest(at).distance >= spacing_ && (!best || distance(at, place) < distance(*best, place)))
            best = at;
    };
    consider(place);
    constexpr int directions = 64;
    for (const double ring : {1.001, 1.1, 1.4, 2.0, 4.0, 8.0}) {
        for (int k = 0; k < directions; ++k) {
            const double angle = 2 * pi * k / directions;
            consider(around +
                     frame.tangents(around).along(std::cos(angle), std::sin(angle)) * (ring * spacing_));
        }
    }
    return best;
}

} // namespace facilitycover
