#pragma once

#include "choice/chooser.h"
#include "travel/service.h"
#include "travel/study_costs.h"

namespace facilitycover {

/// Joins the stages for a study with roads or demand: costs, choice, and the measure of the sites as written.
class StudySolver {
public:
    StudySolver(const Study& study, const Rules& rules, const Options& options);

    Run& run() { return run_; }
    StudyCosts& costs() { return *costs_; }
    /// The fewest new sites that leave no piece of the roads without one.
    int leastCount() const { return sizeOf(costs_->piecesWithoutSite()); }
    void requireCount(int count) const;

    /// Starts from the given sites, and spends a share of one search's work.
    Choice search(int count, Spots start, double share);
    Cover fewest(double limit);
    /// A bound for so many sites, with little work.
    double quickBound(int count);

    Cover coverOf(const Choice& choice);
    /// The existing sites and these, as they are written.
    Measurement measured(const Spots& sites, std::optional<double> limit = {});

    /// For a point on a piece of the roads where no site may stand.
    Error beyondAllSites(const Spot& point) const;
    /// Throws Error unless sites on all allowed places would bring this share within the limit.
    void requireAttainable(double limit, double share = 1);
    /// What a bound is divided by, so that it holds on the CRS's own ellipsoid too.
    double excess() const;

private:
    /// For one search, as the time of two cores together.
    double workFor(int count) const;
    Choice improved(Choice choice, double share);
    std::string costText(double cost) const;

    const StudyData& study_;
    std::vector<Point> existing_;
    Run run_;
    std::unique_ptr<StudyCosts> costs_;
    Chooser chooser_;
    double existingRadius_ = infinity;
};

} // namespace facilitycover
