#include "search/polish.h"

#include "geometry/geodesy.h"
#include "search/footing.h"

namespace facilitycover {
namespace {

/// Corners nearer than this share of the radius do not come to bind within one step.
constexpr double cornerFloor = 0.85;
/// In radii.
constexpr double longestMove = 0.25;
/// A site's caution damps its moves. It falls after a good step, and rises when its corners spoil one.
constexpr double firstCaution = 0.6;
constexpr double leastCaution = 0.003;
/// All remaining steps seldom gain more than this many times what the last one promised.
constexpr double mostHope = 8;

class Polisher {
public:
    Polisher(Surveyor& surveyor, const Polishing& polishing)
        : surveyor_(surveyor), problem_(surveyor.problem()), frame_(problem_.frame()), polishing_(polishing) {
    }

    Layout run(Patch patch) {
        const int count = patch.freeCount;
        caution_.assign(count, firstCaution);
        loads_.assign(count, 1.0 / count);
        State best = settle(patch, patch.sites, 0);
        int idle = 0;
        for (turn_ = 0; turn_ < polishing_.maxSteps && idle < 6 && !surveyor_.run().outOfTime(); ++turn_) {
            std::optional<State> trial = step(best, 1);
            const double promise = promise_;
            if (!trial || promise < polishing_.precision) {
                // The other branch at a fork of the allowed ground may still lead on.
                if (!trial || problem_.siting.outline() == nullptr || idle > 0)
                    break;
                ++idle;
                continue;
            }
            if (turn_ > 0 && best.radius * (1 - mostHope * promise) > polishing_.toBeat)
                break;
            const double enough = best.radius * (1 - 0.2 * promise);
            if (trial->radius > enough) {
                learnFrom(*trial, best, enough);
                // A long step along a curved valley leaves it; a short one from there comes back down.
                std::optional<State> corrected = step(*trial, 8);
                ++turn_;
                if (corrected && corrected->radius < trial->radius)
                    trial = std::move(corrected);
                if (trial->radius > enough) {
                    for (double& caution : caution_)
                        caution *= 2;
                }
            } else {
                for (double& caution : caution_)
                    caution = std::max(leastCaution, caution * 0.4);
            }
            idle = trial->radius < best.radius * (1 - polishing_.precision) ? 0 : idle + 1;
            if (trial->radius < best.radius)
                best = std::move(*trial);
        }
        return {best.patch.layoutSites(), best.survey.peak};
    }

private:
    struct State {
        Patch patch;
        Survey survey;
        std::vector<TermValue> values;
        double radius = 0;
    };

    /// Puts the sites on allowed ground near the wanted positions, and surveys them.
    State settle(const Patch& from, const Positions& wanted, double expected) {
        State state{from, {}, {}, 0};
        double move = 0;
        for (int k = 0; k < from.freeCount; ++k) {
            state.patch.sites[k] = problem_.siting.project(frame_.toSurface(wanted[k]));
            move = std::max(move, distance(state.patch.sites[k], from.sites[k]));
            if (expected > 0 &&
                distance(state.patch.sites[k], wanted[k]) > 0.1 * distance(wanted[k], from.sites[k]) + 1e-6)
                caution_[k] *= 4;
        }
        surveyor_.charge(0.5 * from.freeCount);
        state.patch.cap += move;
        ZoneDetail detail = ZoneDetail::reaches(polishing_.precision * from.cap);
        detail.floor = cornerFloor * expected;
        surveyor_.survey(state.patch, from.watchedCount, detail, state.survey);
        state.survey.peak = std::max(state.survey.peak, detail.floor);
        state.patch.cap = 1.01 * state.survey.peak;
        state.radius = polishing_.onEllipsoid ? 0 : state.survey.peak;

        const std::vector<Term> terms = std::move(state.survey.terms);
        state.survey.terms.clear();
        for (const Term& term : terms)
            adopt(state, term, infinity);
        if (state.values.empty())
            state.radius = state.survey.peak;
        return state;
    }

    void adopt(State& state, const Term& term, double ceiling) {
        TermValue value;
        if (!term.evaluate(frame_, state.patch.sites, square(cornerFloor * state.survey.peak), value))
            return;
        if (polishing_.onEllipsoid) {
            const LonLat corner = frame_.toLonLat(frame_.toSurface(value.pivot));
            double metres = 0;
            for (int k = 0; k < term.count; ++k)
                metres += value.weights[k] *
                          geodesic(corner, frame_.toLonLat(state.patch.sites[term.sites[k]])).metres;
            value.value = frame_.toChord(metres);
        }
        if (value.value > ceiling)
            return;
        state.radius = std::max(state.radius, value.value);
        state.survey.terms.push_back(term);
        state.values.push_back(value);
    }

    /// Corners that spoiled a trial join the model it came from, and their sites grow more careful.
    void learnFrom(const State& trial, State& base, double enough) {
        std::vector<bool> blamed(caution_.size());
        for (std::size_t k = 0; k < trial.values.size(); ++k) {
            if (trial.values[k].value <= std::max(enough, (trial.radius + base.radius) / 2))
                continue;
            const Term& term = trial.survey.terms[k];
            adopt(base, term, base.radius);
            for (int j = 0; j < term.count; ++j) {
                if (term.sites[j] < base.patch.freeCount)
                    blamed[term.sites[j]] = true;
            }
        }
        for (std::size_t site = 0; site < blamed.size(); ++site)
            caution_[site] *= blamed[site] ? 3 : 1;
    }

    std::optional<State> step(const State& from, double extraCaution) {
        const Positions& sites = from.patch.sites;
        const int count = from.patch.freeCount;
        std::vector<StepLimit> limits;
        std::vector<Tangents> axes;
        std::vector<double> damping;
        for (int k = 0; k < count; ++k) {
            axes.push_back(allowedMoves(problem_, sites[k], k, from.radius, turn_ + k, limits));
            // A corner's distance curves in proportion to the load on it.
            damping.push_back(extraCaution * caution_[k] * (loads_[k] + 0.7 / count));
        }
        const std::size_t firstCorner = limits.size();
        for (std::size_t k = 0; k < from.values.size(); ++k) {
            const Term& term = from.survey.terms[k];
            StepLimit& limit = limits.emplace_back();
            limit.slack = 1 - from.values[k].value / from.radius;
            for (int j = 0; j < term.count; ++j) {
                if (const int site = term.sites[j]; site < count) {
                    const Vec3 gradient = from.values[k].gradient(j, sites[site]);
                    const std::size_t slot = limit.count++;
                    limit.sites[slot] = site;
                    limit.gradient[2 * slot] = dot(gradient, axes[site].u);
                    limit.gradient[2 * slot + 1] = dot(gradient, axes[site].v);
                }
            }
        }
        if (limits.size() == firstCorner)
            return std::nullopt;
        const MinimaxStep solved =
            solveMinimaxStep(limits, damping, [&] { return surveyor_.run().outOfTime(); });
        surveyor_.charge(solved.work);
        if (solved.moves.size() == 0)
            return std::nullopt;
        promise_ = -solved.change;

        for (double& load : loads_)
            load *= 0.3;
        for (std::size_t k = firstCorner; k < limits.size(); ++k) {
            for (int j = 0; j < limits[k].count; ++j)
                loads_[limits[k].sites[j]] +=
                    0.7 * solved.multipliers[static_cast<Eigen::Index>(k)] / limits[k].count;
        }
        Positions wanted = sites;
        for (int k = 0; k < count; ++k) {
            const auto move = solved.moves.segment<2>(2 * Eigen::Index{k});
            wanted[k] += axes[k].along(move[0], move[1]) *
                         (from.radius * longestMove / std::max(longestMove, move.norm()));
            wanted[k] = frame_.toSurface(wanted[k]);
        }
        return settle(from.patch, wanted, from.radius);
    }

    Surveyor& surveyor_;
    const Problem& problem_;
    const Frame& frame_;
    const Polishing polishing_;
    std::vector<double> caution_;
    std::vector<double> loads_;
    double promise_ = 0;
    int turn_ = 0;
};

} // namespace

Layout polish(Surveyor& surveyor, Patch patch, const Polishing& polishing) {
    return Polisher(surveyor, polishing).run(std::move(patch));
}

} // namespace facilitycover
