#pragma once

/// \file
/// All that the choice of sites needs to know of what is served, and of the cost of serving it.

#include "base/allowance.h"
#include "base/label.h"
#include "base/random.h"
#include "geometry/vec3.h"
#include "setcover/family.h"

#include <tuple>

namespace facilitycover {

/// A site, or a point that is served. Only its Costs know what the members mean.
struct Spot {
    int index = -1; ///< of a candidate or a demand point; none for a spot on free ground or on a served road
    int link = -1;
    double share = 0;
    double leg = 0; ///< a cost that every trip from or to it has
    Vec3 at;

    auto key() const { return std::tuple(index, link, share, at.x, at.y, at.z); }
    bool operator<(const Spot& other) const { return key() < other.key(); }
};
using Spots = std::vector<Spot>;

inline Positions positionsOf(const Spots& spots) {
    Positions positions;
    for (const Spot& spot : spots)
        positions.push_back(spot.at);
    return positions;
}

/// A spot, with the cost that goes with it.
struct Priced {
    Spot spot;
    double cost = infinity;
};

/// How some sites serve everything. The existing ones come first.
class Appraisal {
public:
    /// A zone's worst point in each direction says much more about it than the worst of all.
    static constexpr int sectors = 4;

    explicit Appraisal(int siteCount) : worst_(static_cast<std::size_t>(siteCount) * sectors + 1, {{}, -1}) {}

    /// The record for a point that lies at `offset` from its site, which is -1 when it has none.
    Priced& worstOf(int site, const Vec3& offset) {
        return site < 0 ? worst_.back()
                        : worst_[site * sectors + (offset.x < 0 ? 0 : 2) + (offset.y < 0 ? 0 : 1)];
    }
    /// Lowers the costs that were only estimates to the true radius.
    void cap(double radius) {
        for (Priced& point : worst_)
            point.cost = std::min(point.cost, radius * (1 - Label::tie));
    }
    /// Those of each site in turn, and last a point with no site. The cost is negative where there is none.
    const std::vector<Priced>& worst() const { return worst_; }
    int siteCount() const { return sizeOf(worst_) / sectors; }
    const Priced& worstOf(int site) const { return costliest(site * sectors, (site + 1) * sectors); }
    const Priced& worstOfAll() const { return costliest(0, sizeOf(worst_)); }

private:
    const Priced& costliest(int begin, int end) const {
        return *std::max_element(worst_.begin() + begin, worst_.begin() + end,
                                 [](const Priced& a, const Priced& b) { return a.cost < b.cost; });
    }

    std::vector<Priced> worst_;
};

struct Reach {
    int index = 0;
    double cost = 0;
};

/// A served point that the search keeps in mind. What it takes to serve the witnesses, it takes at least to
/// serve everything.
struct Witness {
    Spot point;
    double fromExisting = infinity;
    /// The lists hold all that reach it within this cost, cheapest first.
    double limit = -1;
    std::vector<Reach> candidates = {};
    std::vector<Reach> nodes = {};
    int urgency = 1;
    double lastCost = infinity; ///< from the sites that were last centred
};
using Witnesses = std::vector<const Witness*>;

/// Sites, with the witnesses that each serves within some cost.
struct Offers {
    Spots sites;
    Family sets;
};

/// Roads, lines or polygons, anywhere on which a site may stand.
class FreeGround {
public:
    FreeGround() = default;
    virtual ~FreeGround() = default;
    FreeGround(const FreeGround&) = delete;
    FreeGround& operator=(const FreeGround&) = delete;

    virtual Spot anySite(Random& random) const = 0;
    /// Adds sites that can stand in for all of it: whatever witnesses some site of it serves within `target`,
    /// one of these does too. Returns false when it cannot.
    virtual bool offer(const Witnesses& witnesses, double target, Offers& offers, Allowance& allowance) = 0;
    /// For each witness, those of the sites on it that serve the witness within `limit`.
    virtual std::vector<std::vector<Reach>> reachFrom(const Spots& sites, const Witnesses& witnesses,
                                                      double limit, Allowance& allowance) = 0;
    /// The site that serves the worst of the witnesses best, or `known` if none is better.
    virtual Priced centre(const Witnesses& witnesses, Priced known, Allowance& allowance) = 0;
};

/// Two choices among candidates whose radii differ by less than this share are equally good. It is several
/// times the error of the measure on the ground.
constexpr double optimalityTolerance = 1e-7;

/// New sites stand on numbered candidates, or on free ground.
class Costs {
public:
    Costs() = default;
    virtual ~Costs() = default;
    Costs(const Costs&) = delete;
    Costs& operator=(const Costs&) = delete;

    virtual const Spots& candidates() const = 0;
    /// Null where there is none.
    virtual FreeGround* freeGround() const { return nullptr; }
    bool hasFreeGround() const { return freeGround() != nullptr; }
    virtual int existingCount() const = 0;
    /// How many points or links are served, and the work of a survey of them.
    virtual int size() const = 0;
    virtual double surveyWork() const = 0;
    /// Two radii of about this size that differ by less cannot be told apart, or are not worth it.
    virtual double resolution(double radius) const { return optimalityTolerance * radius; }
    /// The most by which offers overstate a cost, as a ratio.
    virtual double stretch(double /*radius*/) const { return 1; }

    /// With the existing sites and these new ones. A spot that is noted with a cost above `target` may stand
    /// in for the worst point, and is then still beyond the target itself.
    virtual Appraisal survey(const Spots& sites, double target, Allowance& allowance) = 0;
    virtual double fromExisting(const Spot& point) const = 0;
    /// The allowed site that serves a point best. The cost is infinite when none can.
    virtual Priced nearestSite(const Spot& point, Allowance& allowance) = 0;
    virtual Spot anyPoint(Random& random) const = 0;
    /// Fills a witness's lists up to its limit, and returns the work. Threads may call it at once.
    virtual double explore(Witness& witness) const = 0;

    /// From now on a point that no site can bring within `level` is excused from the cost that it must have
    /// above that, but from none above `most`. Its spot's leg is less by as much. An infinite level excuses
    /// nothing. Returns false when these costs cannot.
    virtual bool excuse(double /*level*/, double /*most*/) { return false; }
    /// The leg that a served point has now.
    virtual double legOf(const Spot& point) const { return point.leg; }
};

/// What Costs::excuse() takes off the cost of a point that no site can serve for less than `floor`. It has a
/// little room, so that it does not tie a site to one spot.
inline double excusedCost(double floor, double level, double most) {
    constexpr double room = 0.1;
    return std::max(0.0, std::min(most, floor + room * level) - level);
}

/// Calls `visit(reach)` for the start of a list, up to a cost. Returns how many there were.
template <class Visit>
int forReaches(const std::vector<Reach>& reaches, double limit, const Visit& visit) {
    int count = 0;
    for (; count < sizeOf(reaches) && reaches[count].cost <= limit; ++count)
        visit(reaches[count]);
    return count;
}

inline void sortByCost(std::vector<Reach>& reaches) {
    std::sort(reaches.begin(), reaches.end(), [](const Reach& a, const Reach& b) {
        return std::tie(a.cost, a.index) < std::tie(b.cost, b.index);
    });
}

} // namespace facilitycover
