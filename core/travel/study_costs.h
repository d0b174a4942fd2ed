#pragma once

#include "travel/finder.h"
#include "travel/study_data.h"

namespace facilitycover {

struct Problem;

/// Finitely many allowed sites.
struct Places {
    Spots spots;
    /// Each allowed site has one of them that serves nobody worse by more than this. With no limit, and a
    /// slack of 0, it has one that serves any customers as well in sum.
    double slack = 0;
};

/// The costs of a study, with the way from its spots back to the map.
class StudyCosts : public Costs {
public:
    /// New sites that obey the rules as they are written.
    virtual std::vector<Site> write(const Spots& sites) const = 0;
    virtual Point positionOf(const Spot& point) const = 0;
    /// What sites on all allowed places at once would do.
    struct Attainable {
        double share = 0; ///< of all that is served, within the limit
        Priced worst{{}, -1};
    };
    virtual Attainable attainable(double limit) = 0;

    /// How many new sites can stand apart.
    virtual int mostSites() const {
        return hasFreeGround() ? maxSites : std::min(maxSites, sizeOf(candidates()));
    }
    /// A served point of each piece of a network that has no existing site, the smallest piece first.
    virtual std::vector<Point> piecesWithoutSite() const { return {}; }
    virtual int unreachedCandidates() const { return 0; }

    /// Those that are reached.
    virtual Spots customers() const = 0;
    virtual int pieceOf(const Spot& /*spot*/) const { return 0; }
    /// The least that a customer can cost, from an existing site or any allowed one.
    virtual double floorOf(const Spot& customer) = 0;
    /// For each of some customers, the nearest of these new sites.
    virtual std::vector<Label> nearest(const Spots& sites, const Spots& customers, Allowance& allowance) = 0;
    virtual std::unique_ptr<Finder> finderOf(const Spots& spots, Sought sought) const = 0;
    /// Where to look for the sites that serve some customers at the least cost, or within a limit.
    virtual Places placesFor(const Spots& customers, std::optional<double> limit) const = 0;
    /// A site on free ground moves a little as it is written. These stand where it will be read back.
    virtual Spots asWritten(const Spots& sites) const = 0;
    /// Where sites stand freely and are reached as the crow flies, for which no places can stand in.
    virtual const Problem* openGround() const { return nullptr; }

    /// Whether a choice is judged by its sites as written, which is slow. It matters only where customers
    /// are at the very limit.
    bool isWary() const { return isWary_; }
    void beWary() { isWary_ = true; }
    Spots judged(const Spots& sites) const { return isWary_ ? asWritten(sites) : sites; }

private:
    bool isWary_ = false;
};

std::unique_ptr<StudyCosts> roadCosts(const StudyData& study, const Rules& rules, Run& run);
std::unique_ptr<StudyCosts> straightCosts(const StudyData& study, const Rules& rules, Run& run);

} // namespace facilitycover
