#pragma once

#include "base/lanes.h"
#include "search/term.h"

namespace facilitycover {

/// A radius a little below the best known, from which strain is reckoned.
struct Level {
    double radius = 0;
    double depth = 0; ///< how far below it is, as a share

    /// The extra weight of excess beyond the knee.
    static constexpr double steepness = 8;

    /// The level a share `depth` below a radius.
    static Level below(double radius, double depth) { return {radius * (1 - depth), depth}; }
    /// The excess, as a share of the radius, beyond which strain grows steeply.
    double knee() const { return 1.5 * depth; }

    struct Strain {
        double value = 0;
        double load = 0; ///< its derivative in the excess
    };
    /// Of a corner that exceeds the level by this share of it.
    Strain strainBy(double excess) const {
        const double beyondKnee = std::max(0.0, excess - knee());
        return {square(excess) + steepness * square(beyondKnee), 2 * (excess + steepness * beyondKnee)};
    }
    /// The strain of a corner at this distance, which is beyond the level.
    double strainAt(double distance) const { return strainBy(distance / radius - 1).value; }
};

/// Eight sites, or eight terms of one kind. Lengths are in levels and between near points, so floats keep
/// enough digits.
template <std::size_t Sites, std::size_t Vectors>
struct TermBlock {
    std::array<std::array<int, laneCount>, Sites> sites{};
    std::array<Eight3, Vectors> vectors;
};

/// A survey's terms by kind, for the kernel. Unused lanes have a last site that never moves.
struct TermBlocks {
    std::vector<TermBlock<1, 3>>
        sites; ///< the free ones: two axes, and how the surface curves away from them
    std::vector<TermBlock<1, 1>> fixed;     ///< the site, from the anchor
    std::vector<TermBlock<2, 3>> crossings; ///< both sites from the anchor, and the direction
    std::vector<TermBlock<3, 2>> triples;   ///< the other sites, from the first
    float knee = 0;
    float squaredCurvature = 0;
};

/// The strain of a survey's terms while the sites move a little from where they were surveyed.
class StrainModel {
public:
    struct Totals {
        double strain = 0;
        double load = 0;
        double loadedExcess = 0; ///< the sum of each term's load times its excess
    };

    /// For each eight free sites, their moves along one axis and then along the other, in levels.
    using Moves = std::vector<Eight>;
    /// The terms hold only near the surveyed positions, so a leash keeps each site within about so many
    /// levels.
    static constexpr double stride = 0.35;

    /// Only the first `freeCount` sites move.
    void build(const Frame& frame, const std::vector<Term>& terms, const Positions& sites, int freeCount,
               Level level);
    void makeStill(Moves& moves) const { moves.assign(2 * blocks_.sites.size(), {}); }

    void place(const Moves& moves);
    /// Of a placed site, in levels.
    float squaredMove(int site) const {
        const Row4& move = moves_[site];
        return move.x * move.x + move.y * move.y + move.z * move.z;
    }
    Vec3 position(int site) const {
        return surveyed_[site] + Vec3{moves_[site].x, moves_[site].y, moves_[site].z} * level_.radius;
    }
    /// The strain of the terms at the placed sites. It starts the sum of the forces on them.
    Totals evaluate();
    /// Adds a gradient for a move in levels.
    void addForce(int site, const Vec3& force);
    /// Turns the forces into the gradient of the moves. Returns the strain of the leashes.
    double finish(const Moves& moves, Moves& gradient) const;

    int termCount() const { return termCount_; }

private:
    const Frame* frame_ = nullptr;
    Level level_;
    Positions surveyed_;
    TermBlocks blocks_;
    std::vector<Term> wide_; ///< the few that need doubles
    Positions placed_;       ///< for those
    int termCount_ = 0;
    std::vector<Row4> moves_;
    std::vector<Row4> forces_;
};

} // namespace facilitycover
