#include "proof/maximal_discs.h"

#include "proof/witnesses.h"

namespace facilitycover {
namespace {

/// Covers the rounding in a crossing, which is worst where two curves nearly touch. A share of the radius.
constexpr double crossingError = 1e-6;
/// Bounds the memory. So many discs could not be searched in any case.
constexpr double maxEntries = 2e7;

/// The sites that reach a set of witnesses form a lens: the intersection of the discs about them. If the
/// allowed outline enters the lens, it crosses one of their circles there or has a whole chain inside.
/// Otherwise the lens is wholly allowed or not at all, and has a corner where two circles cross.
class Enumeration {
public:
    Enumeration(const Problem& problem, const Positions& witnesses, double radius, Allowance& allowance)
        : frame_(problem.frame()), siting_(problem.siting), witnesses_(witnesses), tree_(witnesses),
          allowance_(allowance), radius_(radius),
          outlineRadius_(radius + tracingError(frame_, problem.shape().span() + radius)),
          reach_(outlineRadius_ + crossingError * radius), found_{{}, Family(sizeOf(witnesses))} {}

    std::optional<Discs> run(const Discs& known) {
        const int firstNew = known.sets.elementCount();
        extend(known);
        for (int witness = firstNew; witness < sizeOf(witnesses_) && !isOver(); ++witness) {
            gather(witnesses_[witness], 2 * reach_);
            if (!siting_.isDiscrete())
                crossCircles(witness);
            if (!siting_.isDiscrete() && siting_.outline() != nullptr)
                crossOutline(*siting_.outline(), witnesses_[witness]);
        }
        if (siting_.outline() != nullptr)
            addChains(*siting_.outline());
        if (isOver())
            return std::nullopt;

        const std::vector<int> dominating = dominatingSets(found_.sets, allowance_);
        Discs maximal{{}, Family(sizeOf(witnesses_))};
        for (int disc = 0; disc < found_.sets.size(); ++disc) {
            if (dominating[disc] == disc) {
                maximal.centres.push_back(found_.centres[disc]);
                maximal.sets.append(found_.sets[disc]);
            }
        }
        return maximal;
    }

private:
    bool isOver() { return allowance_.isSpent() || found_.sets.entries() > maxEntries; }

    void extend(const Discs& known) {
        for (int disc = 0; disc < known.sets.size(); ++disc) {
            for (const int witness : known.sets[disc])
                found_.sets.add(witness);
            for (int witness = known.sets.elementCount(); witness < sizeOf(witnesses_); ++witness) {
                if (squaredDistance(witnesses_[witness], known.centres[disc]) <= square(reach_))
                    found_.sets.add(witness);
            }
            found_.sets.close();
        }
        found_.centres = known.centres;
        allowance_.spend(0.002 * known.sets.entries());
    }

    void gather(const Vec3& p, double within) {
        near_.clear();
        tree_.near(p, square(within), [&](int witness, const Vec3&, double) { near_.push_back(witness); });
        std::sort(near_.begin(), near_.end());
        members_.resize(near_.size());
        allowance_.spend(0.2 + 0.04 * sizeOf(near_));
    }

    /// The gathered witnesses must include all that the disc holds.
    void add(const Vec3& centre) {
        int size = 0;
        for (const int witness : near_) {
            members_[size] = witness;
            size += static_cast<int>(squaredDistance(witnesses_[witness], centre) <= square(reach_));
        }
        allowance_.spend(0.05 + 0.003 * sizeOf(near_));
        if (size == 0)
            return;
        found_.centres.push_back(centre);
        found_.sets.append(Family::Members{members_.data(), members_.data() + size});
    }

    void addIfAllowed(const Vec3& centre) {
        allowance_.spend(siting_.outline() != nullptr ? 0.4 : 0);
        if (siting_.encloses(centre) || isNearOutline(*siting_.outline(), centre, crossingError * radius_))
            add(centre);
    }

    /// Going round a lens, the index of the witness falls at some corner, so one crossing of each pair will
    /// do.
    void crossCircles(int witness) {
        const Vec3& a = witnesses_[witness];
        const double curvature = frame_.curvature();
        const double squaredAcross = square(radius_) * (1 - square(radius_ * curvature) / 4);
        addIfAllowed(a); // for the lens of this witness alone
        for (const int other : near_) {
            if (other >= witness)
                break;
            const Vec3& b = witnesses_[other];
            const double squaredHalf = squaredDistance(a, b) / 4;
            if (squaredHalf > squaredAcross * (1 + crossingError))
                continue;
            const Vec3 middle = (a + b) * 0.5;
            const Vec3 up = frame_.normal(middle);
            const Vec3 aside = unit(cross(up, b - a)) * std::sqrt(std::max(0.0, squaredAcross - squaredHalf));
            const double rise = curvature * (squaredHalf - square(radius_) / 2);
            addIfAllowed(middle + aside * (1 / norm(up)) + up * (rise / squaredNorm(up)));
        }
    }

    /// Only where the outline leaves the circle: a chain that ends inside a lens is found by its last vertex.
    void crossOutline(const Shape& outline, const Vec3& witness) {
        outline.walk([&](const Shape::Node& node) {
            allowance_.spend(0.02);
            const Vec3 a = outline.vertex(node.a) - witness;
            const Vec3 b = outline.vertex(node.b) - witness;
            const double slack = node.deviation + reach_ - outlineRadius_;
            if (squaredDistanceToSegment({}, a, b) > square(outlineRadius_ + slack) ||
                std::sqrt(std::max(squaredNorm(a), squaredNorm(b))) + slack < outlineRadius_ || isOver())
                return false;
            if (node.isLeaf()) {
                const Vec3 along = unit(b - a);
                const double foot = -dot(a, along);
                const double half =
                    std::sqrt(std::max(0.0, square(outlineRadius_) - squaredNorm(a + along * foot)));
                add(witness + a + along * std::clamp(foot + half, 0.0, distance(a, b)));
            }
            return true;
        });
    }

    void addChains(const Shape& outline) {
        for (const Chain& chain : outline.chains()) {
            if (isOver())
                return;
            gather(outline.vertex(chain.last), reach_);
            add(outline.vertex(chain.last));
        }
    }

    const Frame& frame_;
    const Siting& siting_;
    const Positions& witnesses_;
    const PointTree tree_;
    Allowance& allowance_;
    const double radius_;
    const double outlineRadius_; ///< wider, since the outline's chords pass below the surface
    const double reach_;
    Discs found_;
    std::vector<int> near_;
    std::vector<int> members_;
};

} // namespace

std::optional<Discs> maximalDiscs(const Problem& problem, const Positions& witnesses, double radius,
                                  Allowance& allowance) {
    return Enumeration(problem, witnesses, radius, allowance).run(Discs());
}

std::optional<Discs> updatedDiscs(const Problem& problem, const Discs& known, const Positions& witnesses,
                                  double radius, Allowance& allowance) {
    return Enumeration(problem, witnesses, radius, allowance).run(known);
}

} // namespace facilitycover
