#include "search/splice.h"

namespace facilitycover {
namespace {

/// Only the most promising of several circles is relaxed, and splicing ends after a few failures in a row.
constexpr int circlesPerTry = 6;
constexpr int patience = 6;

/// A layout with its strain shared out among its free sites.
struct Parent {
    Positions sites;
    PointTree tree;
    std::vector<double> strains;
    double total = 0;

    Parent(Surveyor& surveyor, const Strained& state, Level level)
        : sites(state.patch.sites.begin(), state.patch.sites.begin() + state.patch.freeCount), tree(sites),
          strains(sites.size()) {
        TermValue corner;
        for (const Term& term : state.survey.terms) {
            if (!term.evaluate(surveyor.problem().frame(), state.patch.sites, square(level.radius), corner))
                continue;
            const double strain = level.strainAt(corner.value);
            total += strain;
            // A corner's first site is free if any is.
            if (term.sites[0] < sizeOf(sites))
                strains[term.sites[0]] += strain;
        }
        surveyor.charge(0.02 * sizeOf(state.survey.terms));
    }

    /// The sites by their distance from a point.
    std::vector<std::pair<double, int>> around(const Vec3& centre) const {
        std::vector<std::pair<double, int>> order;
        for (int site = 0; site < sizeOf(sites); ++site)
            order.emplace_back(distance(sites[site], centre), site);
        std::sort(order.begin(), order.end());
        return order;
    }
};

struct Graft {
    Positions sites;
    double promise = infinity; ///< the strain expected, less that of the better parent
};

/// The mate's sites within the best circle about a point, and the host's outside it.
Graft graftAround(const Vec3& centre, const Parent& host, const Parent& mate, Level level, Random& random) {
    const auto inner = mate.around(centre);
    const auto outer = host.around(centre);
    const int count = sizeOf(host.sites);
    // A seam costs strain where sites on it differ between the parents.
    std::vector<double> misfit{0};
    for (const auto& [away, site] : inner)
        misfit.push_back(misfit.back() + square(host.tree.nearest(mate.sites[site]).distance / level.radius));
    const double seamWeight = 3 * host.total / count * std::exp(random.uniform(-1, 1));
    Graft graft;
    int taken = 0;
    double strain = host.total - std::min(host.total, mate.total);
    for (int k = 1, first = 0, last = 0; k < count; ++k) {
        strain += mate.strains[inner[k - 1].second] - host.strains[outer[k - 1].second];
        const double cut = (inner[k - 1].first + inner[k].first) / 2;
        while (inner[first].first < cut - level.radius)
            ++first;
        while (last < count && inner[last].first < cut + level.radius)
            ++last;
        // Where the parents have unequal counts within the circle, a graft has a hole or a heap.
        const double overlap =
            std::max({0.0, inner[k - 1].first - outer[k].first, outer[k - 1].first - inner[k].first});
        const double seam = misfit[last] - misfit[first] + 5 * square(overlap / level.radius);
        if (const double promise = strain + seamWeight * seam;
            promise < graft.promise && strain < -0.01 * host.total) {
            graft.promise = promise;
            taken = k;
        }
    }
    for (int k = 0; k < count && taken > 0; ++k)
        graft.sites.push_back(k < taken ? mate.sites[inner[k].second] : host.sites[outer[k].second]);
    return graft;
}

} // namespace

void splice(Surveyor& surveyor, Strained& state, const std::vector<const Strained*>& mates, Level level,
            double work, Random& random) {
    std::vector<Parent> parents;
    for (const Strained* mate : mates)
        parents.emplace_back(surveyor, *mate, level);
    Parent host(surveyor, state, level);
    Relaxer relaxer(surveyor);
    const double end = surveyor.work() + work;
    for (int idle = 0;
         idle < patience && !parents.empty() && surveyor.work() < end && !surveyor.run().outOfTime();
         ++idle) {
        const Parent& mate = parents[random.below(sizeOf(parents))];
        Graft best;
        for (int k = 0; k < circlesPerTry; ++k) {
            Graft graft =
                graftAround(mate.sites[random.below(sizeOf(mate.sites))], host, mate, level, random);
            if (graft.promise < best.promise)
                best = std::move(graft);
            surveyor.charge(0.2 * sizeOf(mate.sites));
        }
        if (best.sites.empty())
            continue;
        Strained child{state.patch, {}};
        std::copy(best.sites.begin(), best.sites.end(), child.patch.sites.begin());
        child.patch.cap = safeCap(surveyor.problem().shape(), child.patch.sites);
        const double toBeat = 0.997 * std::min(host.total, mate.total);
        relaxer.relax(child, level, toBeat);
        if (child.strain < toBeat) {
            state = std::move(child);
            host = Parent(surveyor, state, level);
            idle = 0;
        }
    }
}

} // namespace facilitycover
