#include "travel/free_roads.h"
#include "travel/service.h"
#include "travel/study_costs.h"

#include <map>
#include <mutex>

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
          spread_(graph_, servedLinks(study, Detail::Figures)) {
        std::vector<Site> existing;
        for (const Point position : rules.existing)
            existing.push_back({position, true});
        existing_ = sourcesOf(study, moorSites(study, existing));
        existingCount_ = sizeOf(existing);
        if (!existing_.empty())
            fromExisting_.emplace(spread_).from(existing_, run.poller());
        if (!siting_.stretches().empty())
            free_.emplace(graph_, siting_);
        for (const RoadSiting::Candidate& candidate : siting_.candidates())
            candidates_.push_back(spotOf(sizeOf(candidates_), candidate.mooring));
        for (int k = 0; k < sizeOf(study.customers); ++k) {
            if (study.customers[k].mooring.isReached())
                customers_.push_back(spotOf(k, study.customers[k].mooring));
        }
        indexCandidates();
        spread_.from(
            {{study.hasDemand() ? placeOf(customers_.front()) : RoadPlace{study.servedRoads.front().link},
              {0, 0}}},
            run.poller());
        surveyWork_ = spread_.work() + pointWork * size();
    }

    const Spots& candidates() const override { return candidates_; }
    bool hasFreeGround() const override { return free_.has_value(); }
    int existingCount() const override { return existingCount_; }
    int size() const override { return study_.hasDemand() ? sizeOf(customers_) : sizeOf(study_.servedRoads); }
    double surveyWork() const override { return surveyWork_; }
    double resolution(double radius) const override {
        return radius * (free_ && !study_.hasDemand() ? movingResolution : finestResolution);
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
            const auto [begin, end] = siting_.stretchesOn(link);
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
        allowance.spend(searchBack(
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
                best = cost < best.cost ? Priced{candidates_[candidate], cost} : best;
            }));
        return best;
    }

    Spot anyPoint(Random& random) const override {
        Spot point =
            study_.hasDemand() ? customers_[random.below(size())] : anySpotOf(study_.servedRoads, random);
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
        candidates.clear();
        const double work = searchBack(
            witness.point, witness.limit,
            [&](int node, double cost) {
                if (free_)
                    witness.nodes.push_back({node, cost});
            },
            [&](int candidate, double cost) {
                candidates.push_back({candidate, cost});
            });
        // A candidate is found by way of either end of its link.
        std::sort(candidates.begin(), candidates.end(), [](const Reach& a, const Reach& b) {
            return std::tie(a.index, a.cost) < std::tie(b.index, b.cost);
        });
        candidates.erase(std::unique(candidates.begin(), candidates.end(),
                                     [](const Reach& a, const Reach& b) { return a.index == b.index; }),
                         candidates.end());
        sortByCost(candidates);
        candidates.shrink_to_fit();
        witness.nodes.shrink_to_fit();
        return work + 0.15 * sizeOf(candidates);
    }

    Spot anyFreeSite(Random& random) const override { return anySpotOf(siting_.stretches(), random); }
    bool offerFreeSites(const Witnesses& witnesses, double target, Offers& offers,
                        Allowance& allowance) override {
        free_.value().offer(witnesses, target, offers, allowance);
        return true;
    }
    std::vector<std::vector<Reach>> reachFromFreeSites(const Spots& sites, const Witnesses& witnesses,
                                                       double limit, Allowance& allowance) override {
        return free_.value().reachFrom(sites, witnesses, limit, allowance);
    }
    Priced freeCentre(const Witnesses& witnesses, const Priced& known, Allowance& allowance) override {
        return free_.value().centre(witnesses, known, allowance);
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
            const double floor = floorAt(placeOf(customer)) + customer.leg;
            count({customer, floor}, floor <= limit ? study_.customers[customer.index].weight : 0);
        }
        for (int k = 0; !study_.hasDemand() && k < size(); ++k) {
            floors_.value().forRamps(study_.servedRoads[k], [&](const Ramp& ramp) {
                const Stretch& part = ramp.stretch;
                const double length = graph_.lengthOf(part);
                all += length;
                if (isAllowed({part.link, (part.from + part.to) / 2}))
                    best.share += length;
                else
                    count({spotOn(graph_, ramp.worstPlace()), ramp.worst()},
                          length - graph_.lengthOf(ramp.beyond(limit)));
            });
        }
        best.share /= all;
        return best;
    }

    int piecesWithoutSite() const override {
        std::vector<int> pieces = study_.pieces;
        for (const Source& source : existing_)
            pieces.erase(std::remove(pieces.begin(), pieces.end(), graph_.links[source.place.link].piece),
                         pieces.end());
        return sizeOf(pieces);
    }
    int unreachedCandidates() const override { return siting_.unreachedCandidates(); }

private:
    static constexpr double pointWork = 0.05;

    static RoadPlace placeOf(const Spot& spot) { return {spot.link, spot.share}; }
    Spot spotOf(int index, const Mooring& mooring) const {
        return {index, mooring.place.link, mooring.place.share, roads_.network().legCost(mooring.leg),
                graph_.positionAt(mooring.place)};
    }
    Spot anySpotOf(const std::vector<Stretch>& stretches, Random& random) const {
        const Stretch& stretch = stretches[random.below(sizeOf(stretches))];
        return spotOn(graph_, {stretch.link, random.uniform(stretch.from, stretch.to)});
    }
    bool isAllowed(RoadPlace place) const {
        const auto [begin, end] = siting_.stretchesOn(place.link);
        return std::any_of(begin, end,
                           [&](const Stretch& on) { return place.share >= on.from && place.share <= on.to; });
    }

    void findFloors() {
        if (floors_)
            return;
        std::vector<Source> sources = existing_;
        for (const Spot& candidate : candidates_)
            sources.push_back({placeOf(candidate), {candidate.leg, 0}});
        for (const Stretch& stretch : siting_.stretches()) {
            for (const double share : {stretch.from, stretch.to})
                sources.push_back({{stretch.link, share}, {0, 0}});
        }
        floors_.emplace(spread_).from(std::move(sources), run_.poller());
    }
    /// The cost from the nearest place where a site stands or may stand.
    double floorAt(RoadPlace place) const {
        return free_ && free_->isFree(place.link) && isAllowed(place) ? 0 : floors_.value().at(place).cost;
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
        const double back =
            target > 0 ? (std::max(least, target) + ramp.worst()) / 2 : std::max(least, ramp.worst() / 2);
        if (spread_.at(worst).cost == 0 && back < ramp.worst() &&
            isAllowed({stretch.link, ramp.shareAt(back)}))
            return {stretch.link, ramp.shareAt(back)};
        return {stretch.link, worst.share + (stretch.to - stretch.from) *
                                                (worst.share == stretch.to ? -justShort : justShort)};
    }

    void indexCandidates() {
        if (candidates_.empty())
            return;
        Family nodes(graph_.nodeCount());
        for (const Spot& candidate : candidates_) {
            const Link& link = graph_.links[candidate.link];
            onLink_.emplace(candidate.link, candidate.index);
            // From a node itself, the way along the link is one of those that a search finds.
            if (candidate.share < 1)
                nodes.add(link.from);
            if (candidate.share > 0)
                nodes.add(link.to);
            nodes.close();
        }
        atNode_ = nodes.transposed();
    }

    /// Visits the nodes that reach a point within the limit, nearest first, and the candidates, perhaps more
    /// than once. The visitors may lower the limit. Returns the work.
    template <class VisitNode, class VisitCandidate>
    double searchBack(const Spot& point, const double& limit, const VisitNode& visitNode,
                      const VisitCandidate& visitCandidate) const {
        const auto offer = [&](int index, double fromStart, double fromEnd) {
            const Spot& candidate = candidates_[index];
            const double cost =
                candidate.leg + costToWitness(graph_, placeOf(candidate), point, fromStart, fromEnd);
            if (cost <= limit)
                visitCandidate(index, cost);
        };
        for (auto [on, end] = onLink_.equal_range(point.link); on != end; ++on)
            offer(on->second, infinity, infinity);
        std::unique_ptr<Sweep> sweep = borrowSweep();
        const Link& own = graph_.links[point.link];
        sweep->offer(own.from, {own.cost(0, point.share) + point.leg, 0});
        sweep->offer(own.to, {own.cost(1, point.share) + point.leg, 0});
        sweep->run(&Arc::in, [&](int node, double cost) {
            if (cost > limit)
                return false;
            visitNode(node, cost);
            for (int k = 0; !candidates_.empty() && k < atNode_[node].size(); ++k) {
                const int index = atNode_[node].first[k];
                const Link& link = graph_.links[candidates_[index].link];
                offer(index, link.from == node ? cost : infinity, link.to == node ? cost : infinity);
            }
            return true;
        });
        const double work = 0.5 + sweep->work();
        sweep->clear();
        const std::lock_guard lock(mutex_);
        idleSweeps_.push_back(std::move(sweep));
        return work;
    }

    std::unique_ptr<Sweep> borrowSweep() const {
        const std::lock_guard lock(mutex_);
        if (idleSweeps_.empty())
            return std::make_unique<Sweep>(graph_);
        std::unique_ptr<Sweep> sweep = std::move(idleSweeps_.back());
        idleSweeps_.pop_back();
        return sweep;
    }

    const StudyData& study_;
    const RoadView& roads_;
    const Graph& graph_;
    Run& run_;
    const RoadSiting siting_;
    Spread spread_;
    std::optional<Spread> fromExisting_;
    std::optional<Spread> floors_; ///< from the candidates and the ends of the stretches
    std::optional<FreeRoads> free_;
    std::vector<Source> existing_;
    int existingCount_ = 0;
    Spots candidates_;
    Spots customers_;
    Family atNode_; ///< the candidates on each node's links
    std::multimap<int, int> onLink_;
    double surveyWork_ = 0;
    double level_ = infinity; ///< of the excuse
    double most_ = 0;
    mutable std::mutex mutex_;
    mutable std::vector<std::unique_ptr<Sweep>> idleSweeps_;
};

} // namespace

std::unique_ptr<StudyCosts> roadCosts(const StudyData& study, const Rules& rules, Run& run) {
    return std::make_unique<RoadCosts>(study, rules, run);
}

} // namespace facilitycover
