#include "travel/service.h"

#include "base/cancellation.h"
#include "region/region_data.h"
#include "region/station_tree.h"
#include "travel/border.h"

namespace facilitycover {
namespace {

class Measurer {
public:
    Measurer(const StudyData& study, std::vector<Site> sites, std::optional<double> limit,
             const std::function<bool()>& cancelled)
        : study_(study), limit_(generous(limit.value_or(infinity))), cancelled_(cancelled) {
        cover_.sites = std::move(sites);
        cover_.radius = -1;
        for (Site& site : cover_.sites)
            site.reach = 0;
        service_.loads.resize(cover_.sites.size());
    }

    Measurement run(Detail detail) {
        if (study_.roads)
            goByRoad(detail);
        else
            goStraight();
        if (cover_.radius < 0)
            throw Error(Error::Cause::BrokenRoads,
                        "No site is on a piece of the roads that has anything to serve. Add a site there, or "
                        "check that the lines meet.");
        if (study_.hasDemand())
            service_.mean = total_ / reachedWeight_;
        const auto isLong = [&](double leg) {
            return study_.roads && leg > study_.roads->hair() &&
                   study_.roads->network().legCost(leg) > cover_.radius / 2;
        };
        for (const Trip& trip : service_.trips)
            service_.longLegs += trip.site >= 0 && isLong(trip.leg) ? 1 : 0;
        for (const Service::Load& load : service_.loads)
            service_.longLegs += load.serves && isLong(load.leg) ? 1 : 0;
        return {std::move(cover_), std::move(service_), servesEveryPiece_};
    }

private:
    /// Returns whether it is the worst so far.
    bool count(const Label& label, double weight, double weightWithin) {
        service_.weight += weight;
        if (label.site < 0) {
            service_.unreachedWeight += weight;
            return false;
        }
        reachedWeight_ += weight;
        total_ += weight * label.cost;
        service_.servedWeight += weightWithin;
        service_.loads[label.site].weight += weightWithin;
        service_.loads[label.site].serves = true;
        cover_.sites[label.site].reach = std::max(cover_.sites[label.site].reach, label.cost);
        return label.cost > std::exchange(cover_.radius, std::max(cover_.radius, label.cost));
    }

    void addTrip(const Customer& customer, const Label& label, double leg) {
        if (sizeOf(service_.trips) % stepsPerPoll == 0)
            checkCancelled(cancelled_);
        service_.trips.push_back({customer.index, label.site, label.cost, leg});
        if (count(label, customer.weight, label.cost <= limit_ ? customer.weight : 0))
            cover_.worst = study_.positionOf(customer);
    }

    void goStraight() {
        const Ruler ruler(study_.ground.value().data().projection);
        std::vector<Station> stations;
        for (const Site& site : cover_.sites)
            stations.push_back(ruler.stationAt(site.position));
        const StationTree tree(ruler, std::move(stations));
        for (const Customer& customer : study_.customers)
            addTrip(customer, tree.nearest(customer.station), 0);
    }

    void goByRoad(Detail detail) {
        const RoadView& roads = study_.roads.value();
        const std::vector<Mooring> moorings = moorSites(study_, cover_.sites);
        for (int site = 0; site < sizeOf(moorings); ++site) {
            service_.loads[site].leg = moorings[site].leg;
            cover_.strandedSites += moorings[site].isReached() ? 0 : 1;
        }
        Spread spread(roads.graph(), servedLinks(study_, detail));
        spread.from(sourcesOf(study_, moorings), [&] { checkCancelled(cancelled_); });
        for (const Customer& customer : study_.customers) {
            const Mooring& mooring = customer.mooring;
            const Label label = mooring.isReached()
                                    ? spread.at(mooring.place).plus(roads.network().legCost(mooring.leg))
                                    : Label{};
            servesEveryPiece_ = servesEveryPiece_ && (label.site >= 0 || !mooring.isReached());
            addTrip(customer, label, mooring.leg);
        }
        if (!study_.hasDemand())
            serveRoads(spread);
        if (detail == Detail::Roads)
            listRoads(spread);
    }

    void serveRoads(const Spread& spread) {
        const RoadView& roads = study_.roads.value();
        RoadPlace worst;
        for (const Stretch& stretch : study_.servedRoads) {
            spread.forRamps(stretch, [&](const Ramp& ramp) {
                const double length = roads.graph().lengthOf(ramp.stretch);
                servesEveryPiece_ = servesEveryPiece_ && ramp.site >= 0;
                if (count({ramp.worst(), ramp.site}, length,
                          length - roads.graph().lengthOf(ramp.beyond(limit_))))
                    worst = ramp.worstPlace();
            });
        }
        if (worst.link >= 0)
            cover_.worst = roads.pointAt(worst);
    }

    void listRoads(const Spread& spread) {
        const RoadView& roads = study_.roads.value();
        std::vector<Ramp> served; // with the worst cost at both ends
        std::vector<Ramp> within;
        std::vector<Stretch> beyond;
        const auto goesOn = [](const Stretch& last, const Stretch& next) {
            return last.link == next.link && last.to == next.from;
        };
        const auto append = [&](std::vector<Ramp>& ramps, const Ramp& ramp) {
            if (!ramps.empty() && ramps.back().site == ramp.site &&
                goesOn(ramps.back().stretch, ramp.stretch)) {
                ramps.back().stretch.to = ramp.stretch.to;
                ramps.back().atTo = std::max(ramps.back().worst(), ramp.worst());
            } else {
                ramps.push_back(ramp);
            }
        };
        for (const Stretch& stretch : study_.servedRoads) {
            spread.forRamps(stretch, [&](const Ramp& ramp) {
                append(served, ramp);
                const Stretch far = ramp.beyond(limit_);
                if (far.to > far.from && !beyond.empty() && goesOn(beyond.back(), far))
                    beyond.back().to = far.to;
                else if (far.to > far.from)
                    beyond.push_back(far);
                Ramp inReach{ramp.stretch, ramp.site, std::min(ramp.atFrom, limit_),
                             std::min(ramp.atTo, limit_)};
                if (far.from > ramp.stretch.from)
                    inReach.stretch.to = far.from;
                else
                    inReach.stretch.from = far.to;
                if (limit_ < infinity && inReach.stretch.to > inReach.stretch.from)
                    append(within, inReach);
            });
        }
        const auto list = [&](const std::vector<Ramp>& ramps, std::vector<ServedRoad>& into) {
            for (const Ramp& road : ramps) {
                checkCancelled(cancelled_);
                into.push_back({roads.lineOf(road.stretch), road.site, road.worst(),
                                roads.graph().lengthOf(road.stretch)});
            }
        };
        list(served, service_.roads);
        list(within, service_.within);
        for (const Stretch& stretch : beyond)
            service_.beyond.push_back(roads.lineOf(stretch));
    }

    const StudyData& study_;
    const double limit_;
    const std::function<bool()>& cancelled_;
    Cover cover_;
    Service service_;
    double reachedWeight_ = 0;
    double total_ = 0;
    bool servesEveryPiece_ = true;
};

} // namespace

std::vector<int> servedLinks(const StudyData& study, Detail detail) {
    std::vector<int> links;
    for (const Customer& customer : study.customers) {
        if (customer.mooring.isReached())
            links.push_back(customer.mooring.place.link);
    }
    for (int k = 0; (!study.hasDemand() || detail == Detail::Roads) && k < sizeOf(study.servedRoads); ++k)
        links.push_back(study.servedRoads[k].link);
    return links;
}

std::vector<Mooring> moorSites(const StudyData& study, const std::vector<Site>& sites) {
    const auto isOutside = [&](Point position) {
        const std::optional<Region>& region = study.scope.region;
        return region && !Border(geos::read(region->wkb()).get(), region->data().projection.period(), 0)
                              .holds(position);
    };
    std::vector<Mooring> moorings;
    for (const Site& site : sites) {
        const Mooring& mooring = moorings.emplace_back(study.roads.value().moor(site.position));
        if (mooring.state == Mooring::State::TooFar)
            throw Error(Error::Cause::OffRoad,
                        "The site at " + textOf(site.position) +
                            " is farther from any open road than the longest leg. Check its coordinates and "
                            "their CRS, remove it, or allow longer legs.");
        // One list may serve many regions, of which one is the island that this site serves.
        if (mooring.state == Mooring::State::OnStray && !isOutside(site.position))
            throw Error(
                Error::Cause::BrokenRoads,
                "The site at " + textOf(site.position) +
                    " is on a stray road, which is cut off from the rest. Remove it, or mend the roads.");
    }
    return moorings;
}

std::vector<Source> sourcesOf(const StudyData& study, const std::vector<Mooring>& moorings) {
    std::vector<Source> sources;
    for (int site = 0; site < sizeOf(moorings); ++site) {
        if (moorings[site].isReached())
            sources.push_back(
                {moorings[site].place, {study.roads.value().network().legCost(moorings[site].leg), site}});
    }
    return sources;
}

Measurement measure(const StudyData& study, std::vector<Site> sites, std::optional<double> limit,
                    Detail detail, const std::function<bool()>& cancelled) {
    return Measurer(study, std::move(sites), limit, cancelled).run(detail);
}

Service measureService(const Study& study, const Cover& cover, std::optional<double> limit, Detail detail,
                       const std::function<bool()>& cancelled) {
    if (!study.data().hasDemand() && !study.data().roads)
        throw Error(Error::Cause::BadArgument,
                    "A region alone has no service to measure. Give demand or roads.");
    return measure(study.data(), cover.sites, limit, detail, cancelled).service;
}

} // namespace facilitycover
