#pragma once

#include "choice/costs.h"
#include "travel/study_data.h"

namespace facilitycover {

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
};

std::unique_ptr<StudyCosts> roadCosts(const StudyData& study, const Rules& rules, Run& run);
std::unique_ptr<StudyCosts> straightCosts(const StudyData& study, const Rules& rules, Run& run);

} // namespace facilitycover
