#include "search/spare_sites.h"

#include "geometry/enclosing_circle.h"
#include "problem/resize.h"

namespace facilitycover {
namespace {

// All are shares of the radius.
/// How closely zones are followed, and how far within the radius a moved site must keep its zone.
constexpr double roughness = 5e-4;
constexpr double spareRoom = 8 * roughness;
/// Sites nearer than a tenth are one depot to a planner. The rest is for the frame's stretch.
constexpr double leastSpacing = 0.102;
constexpr double rounding = 1e-10;
/// A radius that falls by less is the same one.
constexpr double sameRadius = 2e-5;

class Settler {
public:
    Settler(const Problem& problem, const Layout& layout, Run& run)
        : problem_(problem), run_(run), radius_(layout.radius), cap_(1.01 * radius_),
          spacing_(leastSpacing * radius_), total_(sizeOf(layout.sites)), sites_(layout.sites) {}

    Layout settle(double mostCost) {
        double limit = radius_ * (1 + rounding);
        release(limit, infinity);
        separate(limit);
        // The cheapest way to part two sites is tried first.
        for (const double share : {0.01, 0.1, 1.0}) {
            const Positions before = sites_;
            const double raised = radius_ * (1 + rounding + share * mostCost);
            release(raised, spacing_);
            separate(raised);
            const auto same = [](const Vec3& a, const Vec3& b) { return distance(a, b) == 0; };
            if (!std::equal(before.begin(), before.end(), sites_.begin(), sites_.end(), same))
                limit = raised;
        }
        const int spare = total_ - sizeOf(sites_);
        while (sizeOf(sites_) < total_)
            employ();
        const Positions employed = sites_;
        const int steps = std::clamp(20'000 / total_, 2, spare > 0 ? 60 : 20);
        for (int step = 0; step < steps && !run_.outOfTime() && spread() > roughness * radius_;)
            ++step;
        // Rough zones can miss a sliver, so the result is checked at full detail.
        for (const Positions* sites : {static_cast<const Positions*>(&sites_), &employed}) {
            const double radius = radiusOf(problem_, *sites, infinity, run_);
            if (radius <= limit)
                return {*sites, radius, radius >= radius_ * (1 - sameRadius) ? spare : 0};
        }
        return {};
    }

private:
    Zones zonesOf(const Positions& sites) const {
        return findZones(problem_.shape(), sites, cap_, {roughness * radius_}, run_.poller());
    }

    Zones exactZonesOf(const Positions& sites) const {
        return findZones(problem_.shape(), sites, safeCap(problem_.shape(), sites), Detail::reaches(0),
                         run_.poller());
    }

    Positions without(const std::vector<char>& gone) const {
        Positions kept;
        for (int site = 0; site < sizeOf(sites_); ++site) {
            if (gone[site] == 0)
                kept.push_back(sites_[site]);
        }
        return kept;
    }

    /// Takes away new sites that have a neighbour within `nearness`, while the radius stays within `limit`.
    void release(double limit, double nearness) {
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

    /// Flags sites whose zones' corners the others reach, and of which no two are neighbours.
    std::vector<char> leastMissed(const std::vector<char>& needed, double limit, double nearness) const {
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
            hole = holeLeftBy(problem_, sites_, tree, site, zones.pointsOf(site));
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
    void keepThoseMissed(std::vector<char>& gone, std::vector<char>& needed, double limit) const {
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

    /// Replaces each site that is needed but crowded by a few with room, if those can do its work.
    void separate(double limit) {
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

    /// Looks in rings around a site for the allowed position with room that is nearest to a place.
    std::optional<Vec3> nearestWithRoom(const Vec3& place, const Vec3& around, const Positions& sites) const {
        const Frame& frame = problem_.frame();
        const PointTree tree(sites);
        std::optional<Vec3> best;
        const auto consider = [&](const Vec3& wanted) {
            const Vec3 at = problem_.siting.project(frame.toSurface(wanted));
            if (tree.nearest(at).distance >= spacing_ &&
                (!best || distance(at, place) < distance(*best, place)))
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

    /// A position for a spare site.
    struct Offer {
        Vec3 at;
        double room = 0; ///< to the nearest site
        double gain = 0; ///< for the corner that it is meant for
    };

    /// The allowed position nearest to each corner, and positions all along the allowed outline for where
    /// those are crowded.
    std::vector<Offer> offers() const {
        const PointTree tree(sites_);
        std::vector<Offer> found;
        for (const Corner& corner : zonesOf(sites_).corners) {
            const Vec3 at = problem_.siting.project(problem_.frame().toSurface(corner.at));
            found.push_back({at, tree.nearest(at).distance, corner.distance - distance(at, corner.at)});
        }
        const Shape* outline = problem_.siting.outline();
        if (outline == nullptr || std::any_of(found.begin(), found.end(),
                                              [&](const Offer& offer) { return offer.room >= spacing_; }))
            return found;
        const auto add = [&](const Vec3& onChord) {
            const Vec3 at = problem_.frame().toSurface(onChord);
            const double room = tree.nearest(at).distance;
            // Of the positions that gain nothing, those nearest to the others are the least absurd.
            if (room < 2 * radius_ || problem_.siting.isDiscrete())
                found.push_back({at, room, -room});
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
    void employ() {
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
            if (all[k].room < rounding ||
                (k > 0 && (rank.first < best.first || rank.second < 0.7 * best.second)))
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
    double spread() {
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
    double roomAt(const Vec3& at, int site, const PointTree& tree) const {
        constexpr int neighbours = 12;
        double room = infinity;
        for (const int other : tree.nearestFew(at, neighbours))
            room = other == site ? room : std::min(room, distance(at, sites_[other]));
        return room;
    }

    const Problem& problem_;
    Run& run_;
    const double radius_;
    const double cap_;
    const double spacing_;
    const int total_;
    Positions sites_;
};

} // namespace

Layout settleSpareSites(const Problem& problem, const Layout& layout, double mostCost, Run& run) {
    Layout settled = Settler(problem, layout, run).settle(mostCost);
    return settled.sites.empty() ? layout : settled;
}

} // namespace facilitycover
