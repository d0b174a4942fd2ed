#pragma once

#include "support/towns.h"

namespace facilitycover::test {

/// One seeded study of a few weighted customers, with its optima by brute force. The seeds take turns at
/// candidates, the open plane, an allowed rectangle, candidates by road, and anywhere on the roads.
class SitingCase {
public:
    explicit SitingCase(int seed);

    const Study& study() const { return study_.value(); }
    const Rules& rules() const { return rules_; }
    double wholeWeight() const;
    /// Whether every new site is allowed, and no candidate is taken twice.
    bool obeysRules(const Cover& cover) const;

    /// Infinite when a customer has no site.
    double meanOf(const Cover& cover) const;
    double leastMean(int count) const;
    double servedBy(const Cover& cover, double limit) const;
    /// On roads, of sites that are limitSlack() apart.
    double mostServed(int count, double limit) const;
    double limitSlack() const { return kind_ == Kind::Roads ? roadSpacing : 1e-6; }

    Random random;

private:
    enum class Kind { Candidates, Plane, Rectangle, RoadCandidates, Roads };
    using Costs = std::vector<double>; ///< for each customer

    static constexpr double roadSpacing = 0.25;

    Costs costsFrom(Point site) const;
    Costs costsFrom(const TownOracle::Place& site) const;
    Costs costsFrom(const std::vector<Point>& sites) const;
    Point weberPoint(unsigned customers) const;
    std::vector<Point> crossings(double limit) const;
    /// Sites among which the best are.
    std::vector<Costs> choices(std::optional<double> limit) const;
    double lossOf(const Costs& costs, unsigned customers, std::optional<double> limit) const;
    double leastLoss(int count, std::optional<double> limit) const;
    unsigned everyone() const { return (1U << demand_.size()) - 1; }

    Kind kind_;
    std::vector<DemandPoint> demand_;
    std::vector<Point> candidates_;
    Box ground_{{-100, -100}, {300, 300}};
    std::optional<TownOracle> town_;
    Rules rules_;
    std::optional<Study> study_;
};

} // namespace facilitycover::test
