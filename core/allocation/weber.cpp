#include "allocation/weber.h"

#include "problem/problem.h"

namespace facilitycover {
namespace {

constexpr double leastGain = 1e-8;
constexpr int stepsPerRound = 4;

struct Pull {
    Vec3 at;
    double weight = 0;
};

/// The weighted lengths from a site to its customers, with the top of their paraboloid.
struct Stance {
    Vec3 at;
    double cost = 0;
    Vec3 step;
    Vec3 strongest; ///< the customer that pulls hardest for its distance
};

/// Weiszfeld's step, in the form of Vardi and Zhang, which can leave a customer.
Stance stanceAt(const Frame& frame, const Vec3& at, const std::vector<Pull>& pulls) {
    Stance stance{at, 0, {}, at};
    const Vec3 up = frame.normal(at);
    double stiffness = 0, held = 0, strongest = 0;
    for (const Pull& pull : pulls) {
        const Vec3 offset = pull.at - at, along = offset - up * dot(offset, up);
        const double chord = norm(offset), level = norm(along);
        stance.cost += pull.weight * frame.toLength(chord);
        if (level < 1e-14) {
            held += pull.weight;
            continue;
        }
        stance.step += along * (pull.weight / level);
        stiffness += pull.weight / chord;
        if (pull.weight / chord > std::exchange(strongest, std::max(strongest, pull.weight / chord)))
            stance.strongest = pull.at;
    }
    const double force = norm(stance.step);
    stance.step = force > held ? stance.step * ((1 - held / force) / stiffness) : Vec3{};
    return stance;
}

Vec3 improved(const Problem& problem, const Vec3& site, const std::vector<Pull>& pulls) {
    const Frame& frame = problem.frame();
    Stance best = stanceAt(frame, site, pulls);
    const auto tries = [&](const Vec3& at) {
        const Stance other = stanceAt(frame, problem.siting.project(frame.toSurface(at)), pulls);
        return other.cost < std::exchange(best, other.cost < best.cost ? other : best).cost;
    };
    // The steps are too short by about half, and only creep towards an optimum that is at a customer.
    for (int k = 0; k < stepsPerRound && (tries(best.at + best.step * 1.9) || tries(best.at + best.step));)
        ++k;
    tries(best.strongest);
    return best.at;
}

} // namespace

Assignment atWeberPoints(const Clientele& clientele, Assignment now, Allowance& allowance) {
    const Problem& problem = *clientele.costs->openGround();
    while (!allowance.isSpent()) {
        std::vector<std::vector<Pull>> zones(now.sites.size());
        for (int k = 0; k < clientele.size(); ++k) {
            if (now.labels[k].cost < clientele.caps[k])
                zones[now.labels[k].site].push_back({clientele.spots[k].at, clientele.weights[k]});
        }
        Spots sites = now.sites;
        allowance.run().forEach(sizeOf(sites), [&](int site) {
            allowance.run().poll();
            sites[site].at = improved(problem, sites[site].at, zones[site]);
        });
        allowance.spend(0.15 * clientele.size() + 5.0 * sizeOf(sites));
        Assignment next = clientele.assign(std::move(sites), allowance);
        const bool goesOn = next.loss < now.loss * (1 - leastGain);
        if (next.loss < now.loss)
            now = std::move(next);
        if (!goesOn)
            break;
    }
    return now;
}

} // namespace facilitycover
