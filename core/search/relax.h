#pragma once

#include "search/lbfgs.h"
#include "search/strain.h"
#include "search/survey.h"

namespace facilitycover {

/// A patch, and how far its corners exceed a level.
struct Strained {
    Patch patch;
    Survey survey;
    double strain = infinity;
    double estimate = infinity; ///< of the radius that polishing would reach
};

/// Whether two strains at one level are so alike that they probably belong to the same layout.
inline bool sameBasin(double strain, double other) {
    return std::abs(strain - other) < 0.003 * strain;
}

/// The search's fast local method. It minimises strain: the sum of the squared excesses of all corners over a
/// level. Unlike the radius, strain is smooth and adds up, so a gain in one place counts wherever the worst
/// corner is. The zones are surveyed only now and then, and between surveys the terms stand in for them.
class Relaxer {
public:
    explicit Relaxer(Surveyor& surveyor) : surveyor_(surveyor), problem_(surveyor.problem()) {}

    /// Surveys the patch as it is.
    void assess(Strained& state, Level level);
    /// Moves the free sites. Gives up, and leaves infinite strain, once it is unlikely to get below `toBeat`.
    /// Sites may end slightly off the allowed ground. A precedent must have been surveyed at this level.
    void relax(Strained& state, Level level, double toBeat = infinity, const Precedent* precedent = nullptr);

private:
    /// What is known about the allowed ground near one site.
    struct Footing {
        Vec3 at;
        double clearance = 0; ///< from `at` to the outline
        bool enclosed = false;
        int a = 0;
        int b = 0;
    };

    void survey(Strained& state, int zones, const Precedent* precedent = nullptr);
    double descend(Strained& state, double toBeat);
    double strainOf(const Patch& patch, const StrainModel::Moves& moves, StrainModel::Moves& gradient);
    void findRoom(int site, const Vec3& surveyed);
    double trespass(int site, const Vec3& surveyed);

    Surveyor& surveyor_;
    const Problem& problem_;
    Level level_;
    Lbfgs lbfgs_;
    StrainModel model_;
    StrainModel::Moves moves_;
    StrainModel::Moves gradient_;
    std::vector<Footing> footings_;
    std::vector<float>
        squaredRooms_; ///< how far each site surely stays on allowed ground, as the model counts
    StrainModel::Totals totals_;
};

} // namespace facilitycover
