#pragma once

#include "candidates/fixed_sites.h"

namespace facilitycover {

/// Every point of a region, served from candidates as the crow flies. The corners of the zones are the
/// witnesses. A traced corner may lie a hair outside the region, so its leg takes that much off its costs.
class RegionCosts : public Costs {
public:
    RegionCosts(const Problem& problem, const std::vector<Point>& existing, Run& run);

    const Spots& candidates() const override { return fixed_.candidates(); }
    int existingCount() const override { return problem_.firstNew(); }
    int size() const override { return sizeOf(candidates()); }
    double surveyWork() const override { return surveyWork_; }

    Appraisal survey(const Spots& sites, double target, Allowance& allowance) override;
    double fromExisting(const Spot& point) const override;
    Priced nearestSite(const Spot& point, Allowance& allowance) override;
    Spot anyPoint(Random& random) const override;
    double explore(Witness& witness) const override;

    /// Up to `most` distinct candidates, near the new sites of a layout.
    Spots nearestTo(const Positions& layoutSites, int most) const;
    Layout layoutOf(const Spots& sites, Allowance& allowance) const;

private:
    Spot tracedPoint(const Vec3& at) const;

    const Problem& problem_;
    const std::vector<Point>& existing_;
    Run& run_;
    Ruler ruler_;
    FixedSites fixed_;
    double leastRadius_ = infinity; ///< so far; a choice that is plainly worse is not measured
    double surveyWork_ = 0;         ///< of the last one
};

} // namespace facilitycover
