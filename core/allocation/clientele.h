#pragma once

#include "travel/study_costs.h"

namespace facilitycover {

/// New sites, and for each customer the nearest of them.
struct Assignment {
    Spots sites;
    std::vector<Label> labels;
    double loss = infinity;
};

/// The customers that a new site could help. A unit of weight *loses* its cost; or with a limit, 1 when it is
/// beyond that. The weights are shares of all that is reached, so the loss of all is a mean or a share.
struct Clientele {
    static Clientele of(StudyCosts& costs, const StudyData& study, std::optional<double> limit, Run& run);
    /// For the trips that `count` spare sites can shorten, beside those that are needed. Of the pieces of the
    /// roads that have no site, it keeps as many of the most populous.
    static Clientele ofSpareSites(StudyCosts& costs, const StudyData& study, const Spots& needed, int count,
                                  Run& run);

    StudyCosts* costs = nullptr;
    std::optional<double> limit;
    double wholeWeight = 0;
    /// All losses are a whole number of these apart; 0 when they are not.
    double grain = 0;
    double fixedLoss = 0; ///< that no new site changes

    // For each customer. Without a limit, its own leg is in the fixed loss.
    Spots spots = {};
    std::vector<double> weights = {};
    std::vector<double> caps = {};   ///< what a unit loses without new sites
    std::vector<double> floors = {}; ///< and at the least with them

    int size() const { return sizeOf(spots); }
    double lossAt(double cost) const { return !limit ? cost : cost <= *limit ? 0 : 1; }
    double lossOf(int customer, const Label& label) const {
        return std::min(caps[customer], lossAt(label.cost));
    }
    /// With a site on every allowed place.
    double leastLoss() const;
    /// What a difference of losses is a share of: the mean, or the weight that is served. Where nearly all
    /// is, the rest sets the scale.
    double stakeAt(double loss) const;

    Assignment assign(Spots sites, Allowance& allowance) const;
    /// Whether these sites, as written, would lose a customer. If so the costs are wary from now on, and the
    /// assignment is made again.
    bool turnsWaryOf(Assignment& now, Allowance& allowance) const;
    /// The first of each group, with the weight of all.
    Clientele merged(const Family& groups) const;
    /// At most so many groups of neighbours.
    Family groups(double most) const;
};

} // namespace facilitycover
