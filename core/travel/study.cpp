#include "base/cancellation.h"
#include "region/region_data.h"
#include "travel/border.h"
#include "travel/study_data.h"

#include <numeric>
#include <set>

namespace facilitycover {
namespace {

void checkScope(const Scope& scope) {
    if (!scope.region && !scope.demand && !scope.roads)
        throw Error(Error::Cause::BadArgument, "There is nothing to serve. Give a region, demand or roads.");
    const bool onGround = (scope.region ? scope.region->crs() : scope.crs).has_value();
    if (scope.roads && scope.roads->crs().has_value() != onGround)
        throw Error(Error::Cause::BadArgument,
                    "Of the roads and the other layers, one has a CRS and the other has none. Give both "
                    "their CRS, or measure both in the plane.");
}

std::vector<Customer> customersOf(const Scope& scope, const std::function<bool()>& cancelled) {
    constexpr double greatestWeight = 1e100; // so that no sum of them overflows
    std::vector<int> indices(scope.region ? 0 : scope.demand->size());
    std::iota(indices.begin(), indices.end(), 0);
    for (const auto& [position, weight] : *scope.demand) {
        if (!std::isfinite(position.x) || !std::isfinite(position.y) ||
            !(weight > 0 && weight <= greatestWeight))
            throw Error(Error::Cause::BadArgument,
                        "The demand point at " + textOf(position) +
                            " needs finite coordinates and a weight above 0, of at most 1e100. "
                            "Correct or remove it.");
    }
    std::vector<Customer> customers;
    for (const int index : scope.region ? demandWithin(*scope.region, *scope.demand, cancelled) : indices)
        customers.push_back({index, (*scope.demand)[index].weight, {}, {}, {}});
    if (customers.empty())
        throw Error(Error::Cause::EmptyRegion,
                    scope.region ? "No demand point lies in the region, so it needs no site. If some should, "
                                   "check that both layers have their true CRS."
                                 : "There are no demand points. Give at least one.");
    return customers;
}

Region groundOf(const StudyData& study, const std::function<bool()>& cancelled) {
    if (study.scope.region)
        return *study.scope.region;
    std::vector<Point> points;
    for (const Customer& customer : study.customers)
        points.push_back(study.positionOf(customer));
    if (!study.hasDemand()) {
        for (const Stretch& stretch : study.servedRoads) {
            const Polyline line = study.roads.value().lineOf(stretch);
            points.insert(points.end(), line.begin(), line.end());
        }
    }
    return outlineAround(std::move(points), study.scope.crs, cancelled);
}

[[noreturn]] void refuseRoads(const StudyData& study) {
    const RoadView& roads = study.roads.value();
    if (study.hasDemand() && !roads.keptStretches().empty())
        throw Error(Error::Cause::OffRoad,
                    "No demand point is within reach of a road; the first is at " +
                        textOf(study.positionOf(study.customers.front())) +
                        ". Check that the layers have their true CRS, or allow longer legs.");
    if (roads.keptStretches().empty() && !roads.strayStretches().empty())
        throw Error(
            Error::Cause::BrokenRoads,
            "No road can be driven both there and back: all are one-way, and lead nowhere. Check their "
            "directions, and that the lines meet.");
    throw Error(Error::Cause::EmptyRegion,
                "No road that can be served lies in the region. Check that the roads reach it, and that both "
                "layers have their true CRS.");
}

void layOnRoads(StudyData& study, const std::function<bool()>& cancelled) {
    const RoadView& roads = study.roads.emplace(study.scope, cancelled);
    const std::vector<Link>& links = roads.graph().links;
    std::set<int> pieces;
    for (const Stretch& stretch : roads.keptStretches()) {
        if (!links[stretch.link].way.served || roads.graph().lengthOf(stretch) == 0)
            continue;
        study.servedRoads.push_back(stretch);
        if (!study.hasDemand())
            pieces.insert(links[stretch.link].piece);
    }
    for (Customer& customer : study.customers) {
        checkCancelled(cancelled);
        customer.mooring = roads.moor(study.positionOf(customer));
        if (customer.mooring.isReached()) {
            customer.at = roads.graph().positionAt(customer.mooring.place);
            pieces.insert(links[customer.mooring.place.link].piece);
        }
    }
    if (pieces.empty())
        refuseRoads(study);
    study.pieces.assign(pieces.begin(), pieces.end());
}

double lengthOf(const StudyData& study, const std::vector<Stretch>& stretches) {
    double length = 0;
    for (const Stretch& stretch : stretches)
        length += study.roads.value().graph().lengthOf(stretch);
    return length;
}

} // namespace

std::vector<int> demandWithin(const Region& region, const std::vector<DemandPoint>& demand,
                              const std::function<bool()>& cancelled) {
    const geos::Geometry polygons = geos::read(region.wkb());
    const Border border(polygons.get(), region.data().projection.period(), 0);
    std::vector<int> indices;
    for (int index = 0; index < sizeOf(demand); ++index) {
        if (index % stepsPerPoll == 0)
            checkCancelled(cancelled);
        if (border.holds(demand[index].position))
            indices.push_back(index);
    }
    return indices;
}

Study::Study(Scope scope, const std::function<bool()>& cancelled) {
    checkScope(scope);
    auto study = std::make_shared<StudyData>();
    study->scope = std::move(scope);
    if (study->hasDemand())
        study->customers = customersOf(study->scope, cancelled);
    if (study->scope.roads)
        layOnRoads(*study, cancelled);
    const Ruler ruler(study->ground.emplace(groundOf(*study, cancelled)).data().projection);
    for (int k = 0; !study->roads && k < sizeOf(study->customers); ++k) {
        if (k % stepsPerPoll == 0)
            checkCancelled(cancelled);
        Customer& customer = study->customers[k];
        customer.station = ruler.stationAt(study->positionOf(customer));
        customer.at = ruler.inFrame(customer.station);
    }
    data_ = std::move(study);
}

const Scope& Study::scope() const {
    return data_->scope;
}

const Region& Study::ground() const {
    return data_->ground.value();
}

int Study::strayCount() const {
    return data_->roads ? sizeOf(data_->roads->strayStretches()) : 0;
}

double Study::strayLength() const {
    return data_->roads ? lengthOf(*data_, data_->roads->strayStretches()) : 0;
}

std::vector<Stray> Study::strays() const {
    std::vector<Stray> strays;
    for (int k = 0; k < strayCount(); ++k) {
        const RoadView& roads = data_->roads.value();
        const Stretch& stretch = roads.strayStretches()[k];
        strays.push_back({roads.lineOf(stretch), roads.graph().lengthOf(stretch),
                          roads.graph().links[stretch.link].piece < 0});
    }
    return strays;
}

double Study::roadLength() const {
    return lengthOf(*data_, data_->servedRoads);
}

int Study::pieceCount() const {
    return sizeOf(data_->pieces);
}

} // namespace facilitycover
