#include "proof/heavy_cones.h"

#include "proof/quad.h"
#include "proof/witnesses.h"

#include <numeric>

namespace facilitycover {
namespace {

/// Smaller squares cannot be told apart.
constexpr double finestHalf = 1e-13;

class ConeSearch {
public:
    ConeSearch(const Problem& problem, std::vector<Cone>& cones, double rent, double resolution,
               Allowance& allowance)
        : problem_(problem), cones_(cones), rent_(rent), room_(rent * resolution),
          curvature_(problem.frame().curvature()), allowance_(allowance) {}

    std::optional<Positions> run() {
        double extent = 0;
        for (const Cone& cone : cones_)
            extent = std::max(extent, norm(cone.at) + cone.reach);
        near_.resize(cones_.size());
        std::iota(near_.begin(), near_.end(), 0);
        top_ = near_.size();
        Branch whole;
        whole.end = top_;
        whole.allowed = problem_.siting.outline() == nullptr;
        descendInto(quadsAround(problem_.frame(), extent, extent), whole);
        return isCut_ ? std::nullopt : std::optional(std::move(heavy_));
    }

private:
    struct Branch {
        Quad quad;
        Vec3 middle;
        double own = 0;        ///< what the middle earns
        double most = 0;       ///< what any point of the square can
        std::size_t begin = 0; ///< in near_, the cones that reach the square
        std::size_t end = 0;
        bool allowed = false;      ///< all over
        std::size_t lightened = 0; ///< how often that had happened when it was weighed
    };

    struct Arc {
        double length = 0;
        double slope = 0;
    };
    /// At most the arc over a chord, and convex in it: the start of its series for short ones, and a tangent
    /// near the far side of the sphere, where the slope has no limit.
    Arc arcOf(double chord) const {
        constexpr double longestSine = 0.999;
        if (const double angle = square(curvature_ * chord); angle < 0.01)
            return {chord * (1 + angle * (1.0 / 24 + angle * (3.0 / 640 + angle * (5.0 / 7168)))),
                    1 + angle * (3.0 / 24 + angle * (15.0 / 640 + angle * (35.0 / 7168)))};
        const double sine = std::min(curvature_ * chord / 2, longestSine),
                     slope = 1 / std::sqrt(1 - square(sine));
        return {2 * std::asin(sine) / curvature_ + slope * (chord - 2 * sine / curvature_), slope};
    }

    /// A distance is at least its tangent at the middle. What a cone pays is convex in that, and so at most
    /// its secant across the square. The sum of the secants is one plane. See docs/bounds.md.
    Branch weigh(const Quad& quad, const Branch& parent) {
        const Frame& frame = problem_.frame();
        Branch branch{quad, quad.middle(frame), 0, 0, top_, top_, parent.allowed, heavy_.size()};
        const double spread = quad.spread();
        near_.resize(std::max(near_.size(), top_ + parent.end - parent.begin));
        Vec3 tilt;
        for (std::size_t k = parent.begin; k < parent.end; ++k) {
            const Cone& cone = cones_[near_[k]];
            const Vec3 offset = cone.at - branch.middle;
            const double chord = norm(offset);
            const auto [arc, slope] = arcOf(chord);
            const double pay = cone.reach - arc, swing = slope * spread;
            if (pay <= -swing)
                continue;
            near_[branch.end++] = near_[k];
            branch.own += cone.weight * std::max(0.0, pay);
            // A cone that is small beside the square pays no more than at its tip.
            if (cone.reach < (pay + swing) / 2) {
                branch.most += cone.weight * cone.reach;
                continue;
            }
            const double share = pay >= swing ? 1 : (pay + swing) / (2 * swing);
            branch.most += cone.weight * share * std::max(pay, swing);
            if (chord > 0)
                tilt += offset * (cone.weight * share * slope / chord);
        }
        // Over the square, the surface falls away by far less than its width.
        const Vec3 up = frame.normal(branch.middle);
        const double rise = dot(tilt, up);
        branch.most +=
            norm(tilt - up * rise) * spread + std::abs(rise) * frame.curvature() * square(spread) / 2;
        top_ = branch.end;
        allowance_.spend(0.08 + 0.009 * static_cast<double>(parent.end - parent.begin));
        return branch;
    }

    void lighten(const Branch& branch) {
        for (std::size_t k = branch.begin; k < branch.end; ++k) {
            Cone& cone = cones_[near_[k]];
            cone.reach -= std::max(0.0, cone.reach - arcOf(distance(cone.at, branch.middle)).length) *
                          (1 - rent_ / branch.own);
        }
        heavy_.push_back(branch.middle);
    }

    /// The richest first, since to lighten a peak does most for its slopes.
    void descendInto(const std::vector<Quad>& quads, const Branch& parent) {
        const std::size_t top = top_;
        std::vector<Branch> branches;
        for (const Quad& quad : quads) {
            if (!quad.isOffFace(problem_.frame()))
                branches.push_back(weigh(quad, parent));
        }
        std::stable_sort(branches.begin(), branches.end(),
                         [](const Branch& a, const Branch& b) { return a.own > b.own; });
        for (const Branch& branch : branches)
            descend(branch);
        top_ = top;
    }

    /// Reaches only fall, so a square that is clear stays clear.
    void descend(Branch branch) {
        const Siting& siting = problem_.siting;
        while (branch.most > rent_ + room_) {
            if (isCut_ = isCut_ || branch.quad.half < finestHalf || allowance_.isSpent(); isCut_)
                return;
            if (branch.lightened < heavy_.size()) {
                branch = weigh(branch.quad, branch);
                continue;
            }
            if (!branch.allowed) {
                allowance_.spend(0.5);
                branch.allowed = !isNearOutline(*siting.outline(), branch.middle, branch.quad.spread());
                if (branch.allowed && !siting.encloses(branch.middle))
                    return;
            }
            if (branch.most - branch.own > room_ / 2) {
                const Quad& quad = branch.quad;
                descendInto({quad.quarter(0), quad.quarter(1), quad.quarter(2), quad.quarter(3)}, branch);
                return;
            }
            lighten(branch);
        }
    }

    const Problem& problem_;
    std::vector<Cone>& cones_;
    const double rent_;
    const double room_;
    const double curvature_;
    Allowance& allowance_;
    std::vector<int> near_; ///< a stack of the branches' lists
    std::size_t top_ = 0;
    Positions heavy_;
    bool isCut_ = false;
};

} // namespace

std::optional<Positions> lightenHeavyCones(const Problem& problem, std::vector<Cone>& cones, double rent,
                                           double resolution, Allowance& allowance) {
    return ConeSearch(problem, cones, rent, resolution, allowance).run();
}

} // namespace facilitycover
