#include "search/relax.h"

namespace facilitycover {
namespace {

/// The extra weight of excess beyond the knee, and of a move beyond the stride.
constexpr double steepness = 8;
/// In levels: how far a site moves between surveys, and the distance below which corners are left out.
constexpr double stride = 0.35;
constexpr double cornerFloor = 0.77;
/// Surveys in one relaxing, and L-BFGS steps between two of them.
constexpr int maxRounds = 16;
constexpr int maxSteps = 30;
/// The shares of the strain below which a gain ends the rounds, and the steps.
constexpr double roundTolerance = 0.005;
constexpr double stepTolerance = 0.002;

} // namespace

Level Level::below(double radius, double depth) {
    return {radius * (1 - depth), depth};
}

Level::Strain Level::strainBy(double excess) const {
    const double beyondKnee = std::max(0.0, excess - knee());
    return {square(excess) + steepness * square(beyondKnee), 2 * (excess + steepness * beyondKnee)};
}

void Relaxer::assess(Strained& state, Level level) {
    level_ = level;
    footings_.assign(state.patch.freeCount, {});
    survey(state, state.patch.watchedCount);
}

void Relaxer::relax(Strained& state, Level level, double toBeat) {
    level_ = level;
    Patch& patch = state.patch;
    footings_.assign(patch.freeCount, {});
    double widestCap = patch.cap;
    survey(state, patch.freeCount);
    for (int round = 0; round < maxRounds && state.strain > 0; ++round) {
        const double before = state.strain;
        const double promised = descend(state, toBeat);
        widestCap = std::max(widestCap, patch.cap);
        survey(state, patch.freeCount);
        const double gain = before - state.strain;
        // All later rounds together seldom gain half as much as this one.
        if (std::min(promised, state.strain) - 0.5 * std::max(0.0, gain) > 1.05 * toBeat) {
            state.strain = infinity;
            return;
        }
        const bool agreed = std::abs(state.strain - promised) < roundTolerance * state.strain;
        if ((gain < roundTolerance * state.strain && (agreed || round >= 4)) || surveyor_.run().outOfTime())
            break;
    }
    if (patch.watchedCount > patch.freeCount) {
        // Ground that the free sites gave up along the way is within the widest cap of whoever took it.
        patch.cap = widestCap;
        survey(state, patch.watchedCount);
    }
}

void Relaxer::survey(Strained& state, int zones) {
    const double radius = level_.radius;
    // Coast detail well below the knee does not change which layout is less strained.
    const ZoneDetail detail{radius * 0.4 * level_.knee(), 0.25, radius, cornerFloor * radius};
    surveyor_.survey(state.patch, zones, detail, state.survey);
    state.patch.cap = 1.12 * std::max(state.survey.peak, radius);
    at_ = state.patch.sites;
    state.strain = strainOf(state.survey.terms, state.patch.freeCount);
    // At rest the loads are multipliers of the minimax problem, and this is the bound that they give.
    state.estimate = load_ > 0 ? radius * (1 + loadedExcess_ / load_) : state.survey.peak;
}

/// Minimises the strain of the surveyed terms, and returns what it comes to.
double Relaxer::descend(Strained& state, double toBeat) {
    Patch& patch = state.patch;
    const Frame& frame = problem_.frame();
    const double radius = level_.radius;
    const double bend = frame.curvature() * radius * radius;
    axes_.resize(patch.freeCount);
    for (int k = 0; k < patch.freeCount; ++k)
        axes_[k] = frame.tangents(patch.sites[k]);

    const auto place = [&](const Lbfgs::Vector& moves) {
        for (int k = 0; k < patch.freeCount; ++k) {
            const auto move = moves.segment<2>(2 * Eigen::Index{k});
            at_[k] = patch.sites[k] + axes_[k].along(radius * move[0], radius * move[1]);
            if (bend > 0)
                at_[k] += frame.normal(patch.sites[k]) * (-bend * move.squaredNorm() / 2);
        }
    };
    const auto function = [&](const Lbfgs::Vector& moves, Lbfgs::Vector& gradient) {
        place(moves);
        double strain = strainOf(state.survey.terms, patch.freeCount);
        for (int k = 0; k < patch.freeCount; ++k) {
            const auto move = moves.segment<2>(2 * Eigen::Index{k});
            // The terms hold only near the surveyed positions, so a leash keeps each site within a stride.
            double pull =
                bend > 0 ? -frame.curvature() * radius * dot(forces_[k], frame.normal(patch.sites[k])) : 0;
            if (move.squaredNorm() > square(stride)) {
                const double excess = move.norm() - stride;
                strain += steepness * square(excess);
                pull += 2 * steepness * excess / move.norm();
            }
            gradient.segment<2>(2 * Eigen::Index{k}) =
                Eigen::Vector2d(dot(forces_[k], axes_[k].u), dot(forces_[k], axes_[k].v)) + pull * move;
        }
        return strain;
    };
    const auto isDone = [&](double strain, double gain) {
        return gain <= stepTolerance * strain || gain < 0.05 * (strain - toBeat) ||
               (patch.freeCount > 1000 && surveyor_.run().outOfTime());
    };
    moves_.setZero(2 * Eigen::Index{patch.freeCount});
    const double promised = lbfgs_.minimise(moves_, maxSteps, function, isDone);

    place(moves_);
    double longestMove = 0;
    for (int k = 0; k < patch.freeCount; ++k) {
        const Vec3 moved = frame.toSurface(at_[k]);
        longestMove = std::max(longestMove, squaredDistance(moved, patch.sites[k]));
        patch.sites[k] = moved;
    }
    patch.cap += std::sqrt(longestMove);
    return promised;
}

/// The strain at at_. Leaves its gradient in forces_, for moves in units of the level.
double Relaxer::strainOf(const std::vector<Term>& terms, int freeCount) {
    const Frame& frame = problem_.frame();
    const double squaredLevel = square(level_.radius);
    const double perLevel = 1 / level_.radius;
    const Level level = level_; // a copy can stay in registers while forces are written
    forces_.assign(at_.size(), {});
    double strain = 0;
    double totalLoad = 0;
    double loadedExcess = 0;
    TermValue corner;
    for (const Term& term : terms) {
        if (!term.evaluate(frame, at_, squaredLevel, corner))
            continue;
        const double excess = corner.value * perLevel - 1;
        const auto [own, load] = level.strainBy(excess);
        strain += own;
        totalLoad += load;
        loadedExcess += load * excess;
        corner.scale *= load;
        for (int k = 0; k < term.count; ++k)
            forces_[term.sites[k]] += corner.gradient(k, at_[term.sites[k]]);
    }
    load_ = totalLoad;
    loadedExcess_ = loadedExcess;
    for (int site = 0; problem_.siting.outline() != nullptr && site < freeCount; ++site)
        strain += trespass(site);
    surveyor_.charge(0.2 + 0.009 * sizeOf(terms) + 0.02 * freeCount);
    return strain;
}

/// The strain of standing off the allowed ground.
double Relaxer::trespass(int site) {
    const Shape& outline = *problem_.siting.outline();
    const Vec3& at = at_[site];
    Footing& footing = footings_[site];
    const double moved = squaredDistance(at, footing.at);
    if (moved >= square(footing.clearance * (footing.enclosed ? 1 : 0.5))) {
        const bool enclosed =
            moved < square(footing.clearance) ? footing.enclosed : problem_.siting.encloses(at);
        const double limit = enclosed ? level_.radius : infinity;
        const Foot foot = outline.nearest(at, limit);
        footing = {at, std::min(limit, foot.distance), enclosed, foot.a, foot.b};
        surveyor_.charge(0.35);
    }
    if (footing.enclosed)
        return 0;
    const Vec3& a = outline.vertex(footing.a);
    const Vec3& b = outline.vertex(footing.b);
    const Vec3 off = (at - between(a, b, footOnSegment(at, a, b))) * (1 / level_.radius);
    // Stiffer at shallow levels, where a small trespass would buy as much as a better layout.
    const double trespassWeight = 0.35 / level_.knee();
    forces_[site] += off * (2 * trespassWeight);
    loadedExcess_ += 2 * trespassWeight * squaredNorm(off);
    return trespassWeight * squaredNorm(off);
}

} // namespace facilitycover
