#include "search/relax.h"

namespace facilitycover {
namespace {

/// In levels: the distance below which corners are left out.
constexpr double cornerFloor = 0.77;
/// Surveys in one relaxing, and L-BFGS steps between two of them.
constexpr int maxRounds = 16;
constexpr int maxSteps = 30;
/// The shares of the strain below which a gain ends the rounds, and the steps.
constexpr double roundTolerance = 0.005;
constexpr double stepTolerance = 0.002;
/// All later rounds together seldom gain more than this share of what the first does, or of what a later one
/// does.
constexpr double hopeAfterFirst = 0.17;
constexpr double hopeAfterLater = 0.4;
/// In squared knees: a strain that is as good as none.
constexpr double noStrain = 1e-5;

} // namespace

void Relaxer::assess(Strained& state, Level level) {
    level_ = level;
    footings_.resize(state.patch.freeCount);
    survey(state, state.patch.watchedCount);
}

void Relaxer::relax(Strained& state, Level level, double toBeat, const Precedent* precedent) {
    level_ = level;
    Patch& patch = state.patch;
    footings_.resize(patch.freeCount);
    double widestCap = patch.cap;
    survey(state, patch.freeCount, precedent);
    for (int round = 0; round < maxRounds && state.strain > 0; ++round) {
        const double before = state.strain;
        const double promised = descend(state, toBeat);
        const auto isHopeless = [&](double reached) {
            const double hope =
                (round == 0 ? hopeAfterFirst : hopeAfterLater) * std::max(0.0, before - reached);
            return std::min(promised, reached) - hope > 1.05 * toBeat;
        };
        // A survey seldom finds less than was promised, so most trials end without their last.
        state.strain = promised;
        if (!isHopeless(promised)) {
            widestCap = std::max(widestCap, patch.cap);
            survey(state, patch.freeCount);
        }
        if (isHopeless(state.strain)) {
            state.strain = infinity;
            return;
        }
        const double gain = before - state.strain;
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

void Relaxer::survey(Strained& state, int zones, const Precedent* precedent) {
    const double radius = level_.radius;
    // Coast detail well below the knee does not change which layout is less strained.
    const ZoneDetail detail{radius * 0.4 * level_.knee(), 0.25, radius, cornerFloor * radius};
    surveyor_.survey(state.patch, zones, detail, state.survey, precedent);
    state.patch.cap = 1.12 * std::max(state.survey.peak, radius);
    model_.build(problem_.frame(), state.survey.terms, state.patch.sites, state.patch.freeCount, level_);
    squaredRooms_.resize(state.patch.freeCount);
    for (int site = 0; site < state.patch.freeCount; ++site)
        findRoom(site, state.patch.sites[site]);
    model_.makeStill(moves_);
    state.strain = strainOf(state.patch, moves_, gradient_);
    if (state.strain < noStrain * square(level_.knee()))
        state.strain = 0;
    // At rest the loads are multipliers of the minimax problem, and this is the bound that they give.
    state.estimate =
        totals_.load > 0 ? radius * (1 + totals_.loadedExcess / totals_.load) : state.survey.peak;
}

/// Minimises the strain of the surveyed terms, and returns what it comes to.
double Relaxer::descend(Strained& state, double toBeat) {
    Patch& patch = state.patch;
    const auto function = [&](const Lbfgs::Vector& moves, Lbfgs::Vector& gradient) {
        return strainOf(patch, moves, gradient);
    };
    const auto isDone = [&](double strain, double gain) {
        return gain <= stepTolerance * strain || gain < 0.05 * (strain - toBeat) ||
               (patch.freeCount > 1000 && surveyor_.run().outOfTime());
    };
    const double promised = lbfgs_.minimise(moves_, state.strain, gradient_, maxSteps, function, isDone);

    model_.place(moves_);
    double longestMove = 0;
    for (int k = 0; k < patch.freeCount; ++k) {
        const Vec3 moved = problem_.frame().toSurface(model_.position(k));
        longestMove = std::max(longestMove, squaredDistance(moved, patch.sites[k]));
        patch.sites[k] = moved;
    }
    patch.cap += std::sqrt(longestMove);
    return promised;
}

double Relaxer::strainOf(const Patch& patch, const StrainModel::Moves& moves, StrainModel::Moves& gradient) {
    model_.place(moves);
    totals_ = model_.evaluate();
    double strain = totals_.strain;
    for (int site = 0; problem_.siting.outline() != nullptr && site < patch.freeCount; ++site) {
        if (model_.squaredMove(site) >= squaredRooms_[site])
            strain += trespass(site, patch.sites[site]);
    }
    surveyor_.charge(0.2 + 0.009 * model_.termCount() + 0.02 * patch.freeCount);
    return strain + model_.finish(moves, gradient);
}

void Relaxer::findRoom(int site, const Vec3& surveyed) {
    const Footing& footing = footings_[site];
    const double room = footing.enclosed ? footing.clearance - distance(surveyed, footing.at) : 0;
    squaredRooms_[site] = static_cast<float>(square(std::max(0.0, room) / level_.radius));
}

/// The strain of standing off the allowed ground.
double Relaxer::trespass(int site, const Vec3& surveyed) {
    const Shape& outline = *problem_.siting.outline();
    const Vec3 at = model_.position(site);
    Footing& footing = footings_[site];
    const double moved = squaredDistance(at, footing.at);
    if (moved >= square(footing.clearance * (footing.enclosed ? 1 : 0.5))) {
        const bool enclosed =
            moved < square(footing.clearance) ? footing.enclosed : problem_.siting.encloses(at);
        const double limit = enclosed ? 2 * level_.radius : infinity;
        const Foot foot = outline.nearest(at, limit);
        footing = {at, std::min(limit, foot.distance), enclosed, foot.a, foot.b};
        findRoom(site, surveyed);
        surveyor_.charge(0.35);
    }
    if (footing.enclosed)
        return 0;
    const Vec3& a = outline.vertex(footing.a);
    const Vec3& b = outline.vertex(footing.b);
    const Vec3 off = (at - between(a, b, footOnSegment(at, a, b))) * (1 / level_.radius);
    // Stiffer at shallow levels, where a small trespass would buy as much as a better layout.
    const double trespassWeight = 0.35 / level_.knee();
    model_.addForce(site, off * (2 * trespassWeight));
    totals_.loadedExcess += 2 * trespassWeight * squaredNorm(off);
    return trespassWeight * squaredNorm(off);
}

} // namespace facilitycover
