#include "travel/free_roads.h"
#include "travel/road_places.h"
#include "travel/road_search.h"
#include "travel/service.h"
#include "travel/study_costs.h"

#include <map>

namespace facilitycover {
namespace {

/// Where zones meet along a road, the worst point moves with the sites, and the search would never end.
constexpr double movingResolution = 1e-5;
/// The worst point of a one-way road lies this share of it short of where the cost drops.
constexpr double justShort = 1e-9;

class RoadCosts : public StudyCosts {
public:
    RoadCosts(const StudyData& study, const Rules& rules, Run& run)
        : study_(study), roads_(study.roads.value()), graph_(roads_.graph()), run_(run),
          siting_(study, rules, run.options().cancelled),
          spread_(graph_, servedLinks(study, Detail::Figures)),
          search_(graph_, candidateSpots(), Sought::Sites) {
        std::vector<Site> existing;
        for (const Point position : rules.existing)
            existing.push_back({position, true});
        existing_ = sourcesOf(study, moorSites(study, existing));
        existingCount_ = sizeOf(existing);
        if (!existing_.empty())
            fromExisting_.emplace(spread_).from(existing_, run.poller());
        if (!siting_.stretches().empty())
            free_ = std::make_unique<FreeRoads>(
                graph_, siting_, study.hasDemand() ? std::vector<Stretch>() : study.servedRoads);
        for (int k = 0; k < sizeOf(study.customers); ++k) {
            if (study.customers[k].mooring.isReached())
                customers_.push_back(spotOf(k, study.customers[k].mooring));
        }
        spread_.from(
            {{study.hasDemand() ? placeOf(customers_.front()) : RoadPlace{study.servedRoads.front().link},
              {0, 0}}},
            run.poller());
        surveyWork_ = spread_.work() + pointWork * size();
    }

    const Spots& candidates() const override { return search_.targets(); }
    FreeGround* freeGround() const override { return free_.get(); }
    int existingCount() const override { return existingCount_; }
    int size() const override { return study_.hasDemand() ? sizeOf(customers_) : sizeOf(study_.servedRoads); }
    double surveyWork() const override { return surveyWork_; }
    double resolution(double radius) const override {
        return radius * (free_ && !study_.hasDemand() ? movingResolution : optimalityTolerance);
    }

    Appraisal survey(const Spots& sites, double target, Allowance& allowance) override {
        std::vector<Source> sources = existing_;
        Positions positions(existingCount_);
        for (const Source& source : existing_)
            positions[source.label.site] = graph_.positionAt(source.place);
        for (const Spot& site : sites) {
            sources.push_back({placeOf(site), {site.leg, sizeOf(positions)}});
            positions.push_back(site.at);
        }
        spread_.from(std::move(sources), run_.poller());
        allowance.spend(spread_.work() + pointWork * size() + 0.3 * sizeOf(positions));
        Appraisal survey(sizeOf(positions));
        const auto recordOf = [&](int site, const Vec3& at) -> Priced& {
            return survey.worstOf(site, site < 0 ? at : at - positions[site]);
        };
        for (Spot customer : customers_) {
            customer.leg = legOf(customer);
            const Label label = spread_.at(placeOf(customer)).plus(customer.leg);
            if (Priced& record = recordOf(label.site, customer.at); label.cost > record.cost)
                record = {customer, label.cost};
        }
        for (int k = 0; !study_.hasDemand() && k < size(); ++k) {
            const Stretch& stretch = study_.servedRoads[k];
            const Vec3& at = graph_.positions[graph_.links[stretch.link].first];
            spread_.forRamps(stretch, [&](const Ramp& ramp) {
                Priced& record = recordOf(ramp.site, at);
                if (ramp.worst() <= record.cost)
                    return;
                Spot point = spotOn(graph_, witnessOn(ramp, target));
                point.leg = legOf(point);
                if (ramp.worst() + point.leg > record.cost)
                    record = {point, ramp.worst() + point.leg};
            });
        }
        return survey;
    }

    double fromExisting(const Spot& point) const override {
        return fromExisting_ ? fromExisting_->at(placeOf(point)).cost + point.leg : infinity;
    }

    Priced nearestSite(const Spot& point, Allowance& allowance) override {
        Priced best;
        const auto considerLink = [&](int link, double fromStart, double fromEnd) {
            const auto [begin, end] = stretchesOn(siting_.stretches(), link);
            std::for_each(begin, end, [&](const Stretch& stretch) {
                const double facing = std::clamp(point.share, stretch.from, stretch.to);
                for (const double share : {facing, stretch.from, stretch.to}) {
                    if (const double cost = costToWitness(graph_, {link, share}, point, fromStart, fromEnd);
                        cost < best.cost)
                        best = {spotOn(graph_, {link, share}), cost};
                }
            });
        };
        considerLink(point.link, infinity, infinity);
        allowance.spend(search_.from(
            point, best.cost,
            [&](int node, double cost) {
                graph_.forArcsOf(node, [&](const Arc& arc) {
                    const Link& link = graph_.links[arc.link];
                    if (free_ && free_->isFree(arc.link))
                        considerLink(arc.link, link.from == node ? cost : infinity,
                                     link.to == node ? cost : infinity);
                });
            },
            [&](int candidate, double cost) {
                best = cost < best.cost ? Priced{candidates()[candidate], cost} : best;
            }));
        return best;
    }

    Spot anyPoint(Random& random) const override {
        Spot point = study_.hasDemand() ? customers_[random.below(size())]
                                        : anySpotOf(graph_, study_.servedRoads, random);
        point.leg = legOf(point);
        return point;
    }

    bool excuse(double level, double most) override {
        findFloors();
        level_ = level;
        most_ = most;
        return true;
    }
    double legOf(const Spot& point) const override {
        const double leg =
            point.index < 0 ? 0 : roads_.network().legCost(study_.customers[point.index].mooring.leg);
        return level_ < infinity ? leg - excusedCost(floorAt(placeOf(point)) + leg, level_, most_) : leg;
    }

    double explore(Witness& witness) const override {
        std::vector<Reach>& candidates = witness.candidates;
        witness.nodes.clear();
        const double work =
            search_.near({witness.point}, witness.limit, candidates, [&](int node, double cost) {
                if (free_)
                    witness.nodes.push_back({node, cost});
            });
        sortByCost(candidates);
        candidates.shrink_to_fit();
        witness.nodes.shrink_to_fit();
        return work + 0.125 * sizeOf(candidates);
    }

    std::vector<Site> write(const Spots& sites) const override {
        std::vector<Site> written;
        for (const Spot& site : sites) {
            run_.poll();
            written.push_back(site.index >= 0 ? siting_.candidates()[site.index].site
                                              : Site{siting_.write(placeOf(site))});
        }
        return written;
    }
    Point positionOf(const Spot& point) const override {
        return point.index >= 0 ? study_.positionOf(study_.customers[point.index])
                                : roads_.pointAt(placeOf(point));
    }

    Attainable attainable(double limit) override {
        findFloors();
        Attainable best;
        double all = 0;
        const auto count = [&](const Priced& point, double within) {
            best.share += within;
            best.worst = point.cost > best.worst.cost ? point : best.worst;
        };
        for (const Customer& customer : study_.customers)
            all += customer.weight;
        for (const Spot& customer : customers_) {
            const double floor = floorOf(customer);
            count({customer, floor}, floor <= limit ? study_.customers[customer.index].weight : 0);
        }
        for (int k = 0; !study_.hasDemand() && k < size(); ++k) {
            floors_.value().forRamps(study_.servedRoads[k], [&](const Ramp& ramp) {
                const Stretch& part = ramp.stretch;
                const double length = graph_.lengthOf(part);
                all += length;
                if (siting_.allows({part.link, (part.from + part.to) / 2}))
                    best.share += length;
                else
                    count({spotOn(graph_, ramp.worstPlace()), ramp.worst()},
                          length - graph_.lengthOf(ramp.beyond(limit)));
            });
        }
        best.share /= all;
        return best;
    }

    std::vector<Point> piecesWithoutSite() const override {
        std::map<std::pair<double, int>, Spot> pieces;
        const auto keyOf = [&](int link) {
            const int piece = graph_.links[link].piece;
            return std::pair(graph_.pieceLengths[piece], piece);
        };
        for (const Spot& customer : customers_)
            pieces.try_emplace(keyOf(customer.link), customer);
        for (int k = 0; !study_.hasDemand() && k < size(); ++k)
            pieces.try_emplace(keyOf(study_.servedRoads[k].link),
                               Spot{-1, study_.servedRoads[k].link, study_.servedRoads[k].from, 0, {}});
        for (const Source& source : existing_)
            pieces.erase(keyOf(source.place.link));
        std::vector<Point> points;
        for (const auto& [key, point] : pieces)
            points.push_back(positionOf(point));
        return points;
    }
    int unreachedCandidates() const override { return siting_.unreachedCandidates(); }

    Spots customers() const override { return customers_; }
    int pieceOf(const Spot& spot) const override { return graph_.links[spot.link].piece; }
    double floorOf(const Spot& customer) override {
        findFloors();
        return floorAt(placeOf(customer)) + customer.leg;
    }

    std::vector<Label> nearest(const Spots& sites, const Spots& customers, Allowance& allowance) override {
        std::vector<Source> sources;
        for (const Spot& site : sites)
            sources.push_back({placeOf(site), {site.leg, sizeOf(sources)}});
        spread_.from(std::move(sources), run_.poller());
        std::vector<Label> labels;
        for (const Spot& customer : customers)
            labels.push_back(spread_.at(placeOf(customer)).plus(customer.leg));
        allowance.spend(spread_.work() + pointWork * sizeOf(customers) + 0.3 * sizeOf(sites));
        return labels;
    }

    std::unique_ptr<Finder> finderOf(const Spots& spots, Sought sought) const override {
        return std::make_unique<RoadSearch>(graph_, spots, sought);
    }
    Places placesFor(const Spots& customers, std::optional<double> limit) const override {
        Places places = free_ ? placesOnRoads(graph_, siting_, customers, limit) : Places{};
        places.spots.insert(places.spots.end(), candidates().begin(), candidates().end());
        return places;
    }
    Spots asWritten(const Spots& sites) const override {
        Spots read;
        for (const Spot& site : sites) {
            run_.poll();
            read.push_back(site.index >= 0 ? site : spotOf(-1, roads_.moor(siting_.write(placeOf(site)))));
        }
        return read;
    }

private:
    static constexpr double pointWork = 0.05;

    Spot spotOf(int index, const Mooring& mooring) const {
        return {index, mooring.place.link, mooring.place.share, roads_.network().legCost(mooring.leg),
                graph_.positionAt(mooring.place)};
    }
    Spots candidateSpots() const {
        Spots spots;
        for (const RoadSiting::Candidate& candidate : siting_.candidates())
            spots.push_back(spotOf(sizeOf(spots), candidate.mooring));
        return spots;
    }

    void findFloors() {
        if (floors_)
            return;
        std::vector<Source> sources = existing_;
        for (const Spot& candidate : candidates())
            sources.push_back({placeOf(candidate), {candidate.leg, 0}});
        for (const Stretch& stretch : siting_.stretches()) {
            for (const double share : {stretch.from, stretch.to})
                sources.push_back({{stretch.link, share}, {0, 0}});
        }
        floors_.emplace(spread_).from(std::move(sources), run_.poller());
    }
    /// The cost from the nearest place where a site stands or may stand.
    double floorAt(RoadPlace place) const {
        return free_ && free_->isFree(place.link) && siting_.allows(place) ? 0
                                                                           : floors_.value().at(place).cost;
    }

    /// A site could serve the point just behind it on a one-way road by the least step back, and again the
    /// next. So there the witness is set well back, though still beyond the target; without one, to where a
    /// further site would help most.
    RoadPlace witnessOn(const Ramp& ramp, double target) const {
        const Stretch& stretch = ramp.stretch;
        const Link& link = graph_.links[stretch.link];
        if (ramp.site < 0)
            return {stretch.link, (stretch.from + stretch.to) / 2};
        const RoadPlace worst = ramp.worstPlace();
        if (!link.isOneWay() || spread_.at(worst).cost >= ramp.worst() * (1 - Label::tie))
            return worst;
        const double least = std::min(ramp.atFrom, ramp.atTo);
        const double back = target == 0      ? std::max(least, ramp.worst() / 2)
                            : least > target ? least
                                             : (target + ramp.worst()) / 2;
        if (spread_.at(worst).cost == 0 && back < ramp.worst() &&
            siting_.allows({stretch.link, ramp.shareAt(back)}))
            return {stretch.link, ramp.shareAt(back)};
        return {stretch.link, worst.share + (stretch.from + stretch.to - 2 * worst.share) * justShort};
    }

    const StudyData& study_;
    const RoadView& roads_;
    const Graph& graph_;
    Run& run_;
    const RoadSiting siting_;
    Spread spread_;
    const RoadSearch search_;
    std::optional<Spread> fromExisting_;
    std::optional<Spread> floors_; ///< from the candidates and the ends of the stretches
    std::unique_ptr<FreeRoads> free_;
    std::vector<Source> existing_;
    int existingCount_ = 0;
    Spots customers_;
    double surveyWork_ = 0;
    double level_ = infinity; ///< of the excuse
    double most_ = 0;
};

} // namespace

std::unique_ptr<StudyCosts> roadCosts(const StudyData& study, const Rules& rules, Run& run) {
    return std::make_unique<RoadCosts>(study, rules, run);
}

} // namespace facilitycover
