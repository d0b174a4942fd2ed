#include "problem/resize.h"

#include "problem/chebyshev_step.h"

#include <numeric>
#include <set>
#include <tuple>

namespace facilitycover {
namespace {

/// Choosing where a site comes or goes needs only the rough shape of the zones.
constexpr double roughness = 0.01;

/// Keeps new sites off each other's positions.
class Taken {
public:
    explicit Taken(const Positions& sites) {
        for (const Vec3& site : sites)
            claim(site);
    }
    bool claim(const Vec3& p) {
        constexpr double grid = 1e11;
        return positions_.emplace(std::round(p.x * grid), std::round(p.y * grid), std::round(p.z * grid))
            .second;
    }

private:
    std::set<std::tuple<double, double, double>> positions_;
};

/// For when no allowed position is nearer to any corner than the sites are: spreads over the allowed outline.
void addIdleSites(const Problem& problem, Positions& sites, int total) {
    const Shape& outline = problem.siting.outline() != nullptr ? *problem.siting.outline() : problem.shape();
    const auto offer = [&](Taken& taken, const Vec3& at) {
        if (sizeOf(sites) < total && taken.claim(problem.frame().toSurface(at)))
            sites.push_back(problem.frame().toSurface(at));
    };
    Taken taken(sites);
    for (int pieces = 1; pieces <= 2 * total && sizeOf(sites) < total; pieces *= 2) {
        for (const Chain& chain : outline.chains()) {
            offer(taken, outline.vertex(chain.last));
            for (int k = chain.first; k < chain.last && sizeOf(sites) < total; ++k) {
                for (int piece = 0; piece < pieces; ++piece)
                    offer(taken, between(outline.vertex(k), outline.vertex(k + 1),
                                         static_cast<double>(piece) / pieces));
            }
        }
    }
    // Last come the candidates on which an existing site stands.
    Taken byNew({sites.begin() + problem.firstNew(), sites.end()});
    for (const Siting::Candidate& candidate : problem.siting.candidates())
        offer(byNew, candidate.at);
    sites.resize(total, problem.frame().toSurface(outline.vertex(0)));
}

} // namespace

Zones roughZones(const Problem& problem, const Positions& sites, double cap, Run& run) {
    const double typical = std::min(cap, problem.shape().span() / std::sqrt(sites.size()));
    return findZones(problem.shape(), sites, cap * (1 + 2 * roughness), {roughness * typical / 4, 0.1}, run);
}

double holeLeftBy(const Problem& problem, const Positions& sites, const PointTree& tree, int site,
                  const Corner* first, const Corner* end) {
    const PointTree::Hit neighbour = tree.nearest(sites[site], site);
    double hole = problem.shape().contains(sites[site]) ? neighbour.distance : 0;
    int heir = neighbour.index;
    // A site that is known to be near enough to a corner spares it a search.
    const auto takes = [&](int other, const Vec3& at) {
        return other >= 0 && squaredDistance(sites[other], at) <= square(hole);
    };
    for (const Corner* corner = first; corner != end; ++corner) {
        if (takes(corner->second, corner->at) || takes(heir, corner->at))
            continue;
        const PointTree::Hit nearest = tree.nearest(corner->at, site);
        heir = nearest.index;
        hole = std::max(hole, nearest.distance);
    }
    return hole;
}

void addSites(const Problem& problem, Positions& sites, int total, double cap, Run& run) {
    if (sites.empty() && total > 0) {
        sites.push_back(problem.siting.project(problem.shape().vertex(0)));
        cap = safeCap(problem.shape(), sites);
    }
    Taken taken(sites);
    while (sizeOf(sites) < total) {
        Zones zones = roughZones(problem, sites, cap, run);
        cap = std::min(cap, zones.radius * 1.1);
        std::stable_sort(zones.corners.begin(), zones.corners.end(),
                         [](const Corner& a, const Corner& b) { return a.distance > b.distance; });
        // Several corners are served in one round, as long as they are nearly the worst and share no zone.
        std::vector<bool> changed(sites.size());
        const int before = sizeOf(sites);
        double worstHelped = 0;
        for (const Corner& corner : zones.corners) {
            if (sizeOf(sites) == total || corner.distance < 0.8 * worstHelped)
                break;
            const std::array<int, 3> owners{corner.site, corner.second, corner.third};
            if (std::any_of(owners.begin(), owners.end(),
                            [&](int site) { return site >= 0 && changed[site]; }))
                continue;
            const Vec3 at = problem.siting.project(problem.frame().toSurface(corner.at));
            const auto covers = [&](const Vec3& added) {
                return distance(added, corner.at) < corner.distance;
            };
            const auto recent = sites.end() - std::min(sizeOf(sites) - before, 256);
            if (distance(at, corner.at) > corner.distance * (1 - 1e-6) ||
                std::any_of(recent, sites.end(), covers) || !taken.claim(at))
                continue;
            for (const int site : owners) {
                if (site >= 0)
                    changed[site] = true;
            }
            worstHelped = std::max(worstHelped, corner.distance);
            sites.push_back(at);
        }
        if (sizeOf(sites) == before)
            addIdleSites(problem, sites, total);
    }
}

double removeSites(const Problem& problem, Positions& sites, int total, double cap, Random& random,
                   Run& run) {
    while (sizeOf(sites) > total) {
        const Zones zones = roughZones(problem, sites, cap, run);
        const double move = moveToCentres(problem, zones, sites, run.poller()).longestMove;
        const PointTree tree(sites);

        std::vector<double> loss(sites.size());
        for (int site = problem.firstNew(); site < sizeOf(sites); ++site)
            loss[site] = holeLeftBy(problem, sites, tree, site, zones.begin(site), zones.end(site)) *
                         (1 + 0.04 * random.bell());
        std::vector<int> order(sites.size() - problem.existing.size());
        std::iota(order.begin(), order.end(), problem.firstNew());
        std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return loss[a] < loss[b]; });

        const int excess = sizeOf(sites) - total;
        const int share = excess <= total / 200 ? excess : (excess + 1) / 2;
        const bool isLastRound = run.outOfTime();
        enum Fate : char { Stays, Needed, Goes };
        std::vector<Fate> fate(sites.size(), Stays);
        cap = zones.radius * 1.1 + move;
        double widestHole = cap;
        for (int rank = 0, gone = 0; isLastRound ? gone < excess && rank < sizeOf(order) : rank < share;
             ++rank) {
            const int site = order[rank];
            const PointTree::Hit heir = tree.nearest(sites[site], site);
            if (fate[site] != Stays || fate[heir.index] == Goes)
                continue;
            ++gone;
            fate[site] = Goes;
            fate[heir.index] = Needed;
            widestHole = std::max(widestHole, cap + heir.distance);
            for (int k = zones.starts[site]; k < zones.starts[site + 1]; ++k) {
                for (const int neighbour : {zones.corners[k].second, zones.corners[k].third}) {
                    if (neighbour >= 0 && fate[neighbour] == Stays)
                        fate[neighbour] = Needed;
                }
            }
        }
        cap = widestHole;
        Positions kept;
        for (int site = 0; site < sizeOf(sites); ++site) {
            if (fate[site] != Goes)
                kept.push_back(sites[site]);
        }
        sites = std::move(kept);
    }
    return cap;
}

Layout resized(const Problem& problem, const Layout& layout, int count, Random& random, Run& run) {
    Positions sites = layout.sites;
    const int total = problem.firstNew() + count;
    const double cap = removeSites(problem, sites, total, layout.radius, random, run);
    addSites(problem, sites, total, cap, run);
    const double radius = radiusOf(problem, sites, cap, run);
    return {std::move(sites), radius};
}

double radiusOf(const Problem& problem, const Positions& sites, double cap, Run& run) {
    return findZones(problem.shape(), sites, std::min(1.05 * cap, safeCap(problem.shape(), sites)),
                     ZoneDetail::reaches(0), run)
        .radius;
}

} // namespace facilitycover
