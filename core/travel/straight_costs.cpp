#include "candidates/fixed_sites.h"
#include "travel/free_discs.h"
#include "travel/straight_finder.h"
#include "travel/study_costs.h"

namespace facilitycover {
namespace {

Rules withinScope(Rules rules, const Scope& scope) {
    rules.placement = scope.region ? rules.placement : Placement::Anywhere;
    return rules;
}

/// Demand points as the crow flies. Where there is free ground, its outline holds the allowed points too.
class StraightCosts : public StudyCosts {
public:
    StraightCosts(const StudyData& study, const Rules& rules, Run& run)
        : study_(study), region_(study.ground.value().data()), ruler_(region_.projection), run_(run),
          problem_(problemOf(region_, withinScope(rules, study.scope), run.options().cancelled)),
          fixed_(problem_, rules.existing) {
        if (!siting().isDiscrete())
            free_ = std::make_unique<FreeDiscs>(problem_, study.customers);
    }

    const Spots& candidates() const override { return fixed_.candidates(); }
    FreeGround* freeGround() const override { return free_.get(); }
    int existingCount() const override { return sizeOf(problem_.existing); }
    int size() const override { return sizeOf(study_.customers); }
    double surveyWork() const override { return 0.2 * size(); }
    double resolution(double radius) const override {
        return free_ ? free_->resolution(radius) : Costs::resolution(radius);
    }
    double stretch(double radius) const override { return free_ ? free_->stretch(radius) : 1; }

    Appraisal survey(const Spots& sites, double /*target*/, Allowance& allowance) override {
        const Positions positions = fixed_.layoutOf(sites);
        const StationTree tree(ruler_, fixed_.stationsOf(sites));
        Appraisal survey(sizeOf(positions));
        for (int k = 0; k < size(); ++k) {
            if (k % stepsPerPoll == 0)
                run_.poll();
            const Customer& customer = study_.customers[k];
            const Label label = tree.nearest(customer.station).plus(legOf(k));
            Priced& record =
                survey.worstOf(label.site, label.site < 0 ? Vec3{} : customer.at - positions[label.site]);
            if (label.cost > record.cost)
                record = {pointOf(k), label.cost};
        }
        allowance.spend(surveyWork() + 1.0 * sizeOf(positions));
        return survey;
    }

    double fromExisting(const Spot& point) const override {
        return fixed_.fromExisting(standOf(point)) + point.leg;
    }

    Priced nearestSite(const Spot& point, Allowance& allowance) override {
        allowance.spend(2);
        return free_ ? free_->nearestSite(point) : fixed_.nearestCandidate(standOf(point), point.leg);
    }
    double explore(Witness& witness) const override {
        return fixed_.explore(witness, standOf(witness.point));
    }

    Spot anyPoint(Random& random) const override { return pointOf(random.below(size())); }

    /// The discs of free ground are all of one size.
    bool excuse(double level, double most) override {
        if (hasFreeGround())
            return false;
        for (int k = sizeOf(floors_); k < size(); ++k) {
            const Station& station = study_.customers[k].station;
            floors_.push_back(
                std::min(fixed_.fromExisting(station), fixed_.nearestCandidate(station, 0).cost));
        }
        level_ = level;
        most_ = most;
        return true;
    }
    double legOf(const Spot& point) const override { return legOf(point.index); }

    std::vector<Site> write(const Spots& sites) const override {
        if (free_)
            return free_->write(sites, study_);
        std::vector<Site> written;
        for (const Spot& site : sites)
            written.push_back({siting().candidates()[site.index].position, false,
                               siting().candidates()[site.index].source});
        return written;
    }
    Point positionOf(const Spot& point) const override {
        return study_.positionOf(study_.customers[point.index]);
    }

    Attainable attainable(double limit) override {
        Attainable best;
        double all = 0;
        for (int k = 0; k < size(); ++k) {
            run_.poll();
            const double floor = floorOf(pointOf(k));
            all += study_.customers[k].weight;
            best.share += floor <= limit ? study_.customers[k].weight : 0;
            best.worst = floor > best.worst.cost ? Priced{pointOf(k), floor} : best.worst;
        }
        best.share /= all;
        return best;
    }

    Spots customers() const override {
        Spots spots;
        for (int k = 0; k < size(); ++k)
            spots.push_back(pointOf(k));
        return spots;
    }
    double floorOf(const Spot& customer) override {
        Allowance any(infinity, run_);
        return std::min(fromExisting(customer), nearestSite(customer, any).cost);
    }

    std::vector<Label> nearest(const Spots& sites, const Spots& customers, Allowance& allowance) override {
        const StationTree tree(ruler_, stationsOf(sites, Sought::Sites));
        std::vector<Label> labels(customers.size());
        run_.forEach(1 + sizeOf(customers) / stepsPerPoll, [&](int task) {
            run_.poll();
            for (int k = task * stepsPerPoll; k < std::min((task + 1) * stepsPerPoll, sizeOf(customers)); ++k)
                labels[k] = tree.nearest(standOf(customers[k]));
        });
        allowance.spend(0.12 * sizeOf(customers) + 1.0 * sizeOf(sites));
        return labels;
    }

    std::unique_ptr<Finder> finderOf(const Spots& spots, Sought sought) const override {
        return std::make_unique<StraightFinder>(
            ruler_, stationsOf(spots, sought), [this, sought](const Spot& from) {
                return sought == Sought::Sites ? standOf(from) : fixed_.stationOf(from);
            });
    }

    Places placesFor(const Spots& customers, std::optional<double> /*limit*/) const override {
        if (!free_)
            return {candidates()};
        Places places{{}, infinity};
        for (const Spot& customer : customers) {
            run_.poll();
            places.spots.push_back(free_->nearestSite(customer).spot);
        }
        return places;
    }
    Spots asWritten(const Spots& sites) const override {
        Spots read = sites;
        const std::vector<Site> written = free_ ? siting().toSites(positionsOf(sites)) : std::vector<Site>();
        for (std::size_t k = 0; k < written.size(); ++k)
            read[k].at = region_.projection.toFrame(written[k].position);
        return read;
    }
    const Problem* openGround() const override { return free_ ? &problem_ : nullptr; }

private:
    const Siting& siting() const { return problem_.siting; }
    Spot pointOf(int customer) const {
        return {customer, -1, 0, legOf(customer), study_.customers[customer].at};
    }
    double legOf(int customer) const {
        return level_ < infinity ? -excusedCost(floors_[customer], level_, most_) : 0;
    }
    const Station& standOf(const Spot& point) const { return study_.customers[point.index].station; }
    std::vector<Station> stationsOf(const Spots& spots, Sought kind) const {
        std::vector<Station> stations;
        for (const Spot& spot : spots)
            stations.push_back(kind == Sought::Sites ? fixed_.stationOf(spot) : standOf(spot));
        return stations;
    }

    const StudyData& study_;
    const RegionData& region_;
    const Ruler ruler_;
    Run& run_;
    Problem problem_;
    const FixedSites fixed_;
    std::unique_ptr<FreeDiscs> free_;
    std::vector<double> floors_; ///< for each customer, once some are excused
    double level_ = infinity;
    double most_ = 0;
};

} // namespace

std::unique_ptr<StudyCosts> straightCosts(const StudyData& study, const Rules& rules, Run& run) {
    return std::make_unique<StraightCosts>(study, rules, run);
}

} // namespace facilitycover
