#include "geometry/enclosing_circle.h"
#include "proof/maximal_discs.h"
#include "proof/witnesses.h"
#include "travel/station_tree.h"
#include "travel/study_costs.h"

namespace facilitycover {
namespace {

/// Discs are a hair wider than they were asked to be.
constexpr double discResolution = 3e-6;

Rules withinScope(Rules rules, const Scope& scope) {
    rules.placement = scope.region ? rules.placement : Placement::Anywhere;
    return rules;
}

/// Demand points as the crow flies. Where there is free ground, its outline holds the allowed points too.
class StraightCosts : public StudyCosts {
public:
    StraightCosts(const StudyData& study, const Rules& rules, Run& run)
        : study_(study), region_(study.ground.value().data()), frame_(region_.frame()),
          ruler_(region_.projection),
          run_(run), problem_{region_,
                              Siting(region_, withinScope(rules, study.scope), run.options().cancelled),
                              {}} {
        for (const Point site : rules.existing) {
            existing_.push_back(ruler_.stationAt(site));
            problem_.existing.push_back(ruler_.inFrame(existing_.back()));
        }
        existingTree_.emplace(ruler_, existing_);
        std::vector<Station> stations;
        for (int k = 0; !hasFreeGround() && k < sizeOf(siting().candidates()); ++k) {
            candidates_.push_back({k, -1, 0, 0, siting().candidates()[k].at});
            stations.push_back(ruler_.stationAt(siting().candidates()[k].position));
        }
        candidateTree_.emplace(ruler_, std::move(stations));
    }

    const Spots& candidates() const override { return candidates_; }
    bool hasFreeGround() const override { return !siting().isDiscrete(); }
    int existingCount() const override { return sizeOf(existing_); }
    int size() const override { return sizeOf(study_.customers); }
    double surveyWork() const override { return 0.2 * size(); }
    double resolution(double radius) const override {
        const double span = region_.shape.span() + frame_.toChord(radius);
        return hasFreeGround() ? discResolution * radius + frame_.toLength(3 * tracingError(frame_, span))
                               : finestResolution * radius;
    }
    double stretch(double radius) const override {
        return hasFreeGround() ? region_.stretchWithin(frame_.toChord(1.01 * radius)) : 1;
    }

    Appraisal survey(const Spots& sites, double /*target*/, Allowance& allowance) override {
        std::vector<Station> stations = existing_;
        Positions positions = problem_.existing;
        for (const Spot& site : sites) {
            stations.push_back(stationOf(site));
            positions.push_back(site.at);
        }
        const StationTree tree(ruler_, std::move(stations));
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
        return existingTree_->nearest(standOf(point)).cost + point.leg;
    }

    Priced nearestSite(const Spot& point, Allowance& allowance) override {
        allowance.spend(2);
        if (!hasFreeGround()) {
            const Label nearest = candidateTree_->nearest(standOf(point));
            return {candidates_[nearest.site], nearest.cost + point.leg};
        }
        if (siting().encloses(point.at))
            return {freeSpot(point.at), 0};
        const Spot site = freeSpot(siting().projectOnGround(point.at));
        return {site, ruler_.length(stationOf(site), standOf(point))};
    }

    Spot anyPoint(Random& random) const override { return pointOf(random.below(size())); }

    double explore(Witness& witness) const override {
        witness.candidates.clear();
        candidateTree_->near(standOf(witness.point), witness.limit - witness.point.leg,
                             [&](int index, double length) {
                                 witness.candidates.push_back({index, length + witness.point.leg});
                             });
        sortByCost(witness.candidates);
        return 0.5 + 0.1 * sizeOf(witness.candidates);
    }

    /// The discs of free ground are all of one size.
    bool excuse(double level, double most) override {
        if (hasFreeGround())
            return false;
        for (int k = sizeOf(floors_); k < size(); ++k) {
            const Station& station = study_.customers[k].station;
            floors_.push_back(
                std::min(existingTree_->nearest(station).cost, candidateTree_->nearest(station).cost));
        }
        level_ = level;
        most_ = most;
        return true;
    }
    double legOf(const Spot& point) const override { return legOf(point.index); }

    Spot anyFreeSite(Random& random) const override {
        constexpr double spread = 0.01;
        return freeSpot(siting().project(problem_.jitter(anyPoint(random).at, spread, random)));
    }

    /// Two witnesses that are all but one place lose nothing: a disc has room for the difference.
    bool offerFreeSites(const Witnesses& witnesses, double target, Offers& offers,
                        Allowance& allowance) override {
        const double chord = frame_.toChord(target);
        if (chord * frame_.curvature() >= std::sqrt(2.0))
            return false;
        const std::optional<Discs> discs = maximalDiscs(problem_, positionsOf(witnesses), chord, allowance);
        for (int disc = 0; discs && disc < discs->sets.size(); ++disc) {
            const Vec3 centre = frame_.toSurface(discs->centres[disc]);
            offers.sites.push_back(freeSpot(siting().project(centre)));
            offers.sets.append(discs->sets[disc]);
            allowance.spend(siting().outline() != nullptr ? 1 : 0.1);
        }
        return discs.has_value();
    }

    std::vector<std::vector<Reach>> reachFromFreeSites(const Spots& sites, const Witnesses& witnesses,
                                                       double limit, Allowance& allowance) override {
        // There may be far more sites than witnesses, so it is the witnesses that are indexed.
        const PointTree tree(positionsOf(witnesses));
        std::vector<std::vector<Reach>> reaches(witnesses.size());
        const double generous = limit + resolution(limit),
                     squaredLimit = square(frame_.toChord(generous) * stretch(limit));
        for (int site = 0; site < sizeOf(sites); ++site) {
            std::optional<Station> station;
            tree.near(sites[site].at, squaredLimit, [&](int k, const Vec3&, double) {
                station = station ? station : stationOf(sites[site]);
                const double length = ruler_.length(*station, standOf(witnesses[k]->point));
                if (length <= generous)
                    reaches[k].push_back({site, length});
                allowance.spend(0.1);
            });
        }
        allowance.spend(0.1 * sizeOf(sites) + 0.3 * sizeOf(witnesses));
        return reaches;
    }

    Priced freeCentre(const Witnesses& witnesses, const Priced& known, Allowance& allowance) override {
        const Positions points = positionsOf(witnesses);
        Circle circle = enclosingCircle(frame_, points);
        if (!siting().encloses(circle.centre))
            circle =
                enclosingCircleOn(*siting().outline(), points, circle, circleAbout(known.spot.at, points));
        Priced centre{freeSpot(frame_.toSurface(circle.centre)), 0};
        const Station station = stationOf(centre.spot);
        for (const Witness* witness : witnesses)
            centre.cost = std::max(centre.cost, ruler_.length(station, standOf(witness->point)));
        allowance.spend(3 + 0.2 * sizeOf(witnesses));
        return centre.cost < known.cost ? centre : known;
    }

    std::vector<Site> write(const Spots& sites) const override {
        std::vector<Site> written;
        Positions positions;
        for (const Spot& site : sites) {
            positions.push_back(site.at);
            if (site.index >= 0)
                written.push_back({siting().candidates()[site.index].position, false,
                                   siting().candidates()[site.index].source});
        }
        return hasFreeGround() ? siting().toSites(positions) : written;
    }
    Point positionOf(const Spot& point) const override {
        return study_.positionOf(study_.customers[point.index]);
    }

    Attainable attainable(double limit) override {
        Allowance any(infinity, run_);
        Attainable best;
        double all = 0;
        for (int k = 0; k < size(); ++k) {
            run_.poll();
            const double floor = std::min(fromExisting(pointOf(k)), nearestSite(pointOf(k), any).cost);
            all += study_.customers[k].weight;
            best.share += floor <= limit ? study_.customers[k].weight : 0;
            best.worst = floor > best.worst.cost ? Priced{pointOf(k), floor} : best.worst;
        }
        best.share /= all;
        return best;
    }

private:
    const Siting& siting() const { return problem_.siting; }
    static Spot freeSpot(const Vec3& at) { return {-1, -1, 0, 0, at}; }
    Spot pointOf(int customer) const {
        return {customer, -1, 0, legOf(customer), study_.customers[customer].at};
    }
    double legOf(int customer) const {
        return level_ < infinity ? -excusedCost(floors_[customer], level_, most_) : 0;
    }
    const Station& standOf(const Spot& point) const { return study_.customers[point.index].station; }
    Station stationOf(const Spot& site) const {
        return site.index >= 0 ? (*candidateTree_)[site.index] : ruler_.stationAt(site.at);
    }
    static Positions positionsOf(const Witnesses& witnesses) {
        Positions positions;
        for (const Witness* witness : witnesses)
            positions.push_back(witness->point.at);
        return positions;
    }

    const StudyData& study_;
    const RegionData& region_;
    const Frame& frame_;
    const Ruler ruler_;
    Run& run_;
    Problem problem_;
    std::vector<Station> existing_;
    std::optional<StationTree> existingTree_;
    Spots candidates_;
    std::optional<StationTree> candidateTree_;
    std::vector<double> floors_; ///< for each customer, once some are excused
    double level_ = infinity;
    double most_ = 0;
};

} // namespace

std::unique_ptr<StudyCosts> straightCosts(const StudyData& study, const Rules& rules, Run& run) {
    return std::make_unique<StraightCosts>(study, rules, run);
}

} // namespace facilitycover
