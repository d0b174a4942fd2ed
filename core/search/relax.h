#pragma once

#include "search/lbfgs.h"
#include "search/survey.h"

namespace facilitycover {

/// A radius a little below the best known, from which strain is reckoned.
struct Level {
    double radius = 0;
    double depth = 0; ///< how far below it is, as a share

    /// The level a share `depth` below a radius.
    static Level below(double radius, double depth);
    /// The excess, as a share of the radius, beyond which strain grows steeply.
    double knee() const { return 1.5 * depth; }

    struct Strain {
        double value = 0;
        double load = 0; ///< its derivative in the excess
    };
    /// Of a corner that exceeds the level by this share of it.
    Strain strainBy(double excess) const;
    /// The strain of a corner at this distance, which is beyond the level.
    double strainAt(double distance) const { return strainBy(distance / radius - 1).value; }
};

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
    /// Sites may end slightly off the allowed ground.
    void relax(Strained& state, Level level, double toBeat = infinity);

private:
    /// What is known about the allowed ground near one site.
    struct Footing {
        Vec3 at;
        double clearance = 0; ///< from `at` to the outline
        bool enclosed = false;
        int a = 0;
        int b = 0;
    };

    void survey(Strained& state, int zones);
    double descend(Strained& state, double toBeat);
    double strainOf(const std::vector<Term>& terms, int freeCount);
    double trespass(int site);

    Surveyor& surveyor_;
    const Problem& problem_;
    Level level_;
    Lbfgs lbfgs_;
    Lbfgs::Vector moves_;
    Positions at_;
    Positions forces_;
    std::vector<Tangents> axes_;
    std::vector<Footing> footings_;
    double load_ = 0;
    double loadedExcess_ = 0;
};

} // namespace facilitycover
