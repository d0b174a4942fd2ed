#pragma once

#include "choice/costs.h"
#include "problem/problem.h"
#include "travel/study_data.h"

namespace facilitycover {

/// Anywhere on the allowed ground, for customers as the crow flies. Its outline holds the allowed points too.
class FreeDiscs : public FreeGround {
public:
    FreeDiscs(const Problem& problem, const std::vector<Customer>& customers)
        : problem_(problem), frame_(problem.frame()), siting_(problem.siting),
          ruler_(problem.region.projection), customers_(customers) {}

    Spot anySite(Random& random) const override;
    bool offer(const Witnesses& witnesses, double target, Offers& offers, Allowance& allowance) override;
    std::vector<std::vector<Reach>> reachFrom(const Spots& sites, const Witnesses& witnesses, double limit,
                                              Allowance& allowance) override;
    Priced centre(const Witnesses& witnesses, Priced known, Allowance& allowance) override;

    // As in Costs.
    double resolution(double radius) const;
    double stretch(double radius) const {
        return problem_.region.stretchWithin(frame_.toChord(1.01 * radius));
    }
    Priced nearestSite(const Spot& point) const;
    /// As in StudyCosts.
    std::vector<Site> write(const Spots& sites, const StudyData& study) const;

private:
    /// On an allowed line or ring.
    Vec3 anyOnOutline(Random& random) const;
    double lengthTo(const Station& site, const Spot& point) const {
        return ruler_.length(site, customers_[point.index].station);
    }

    const Problem& problem_;
    const Frame& frame_;
    const Siting& siting_;
    const Ruler ruler_;
    const std::vector<Customer>& customers_;
};

} // namespace facilitycover
