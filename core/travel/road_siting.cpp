#include "travel/road_siting.h"

#include "base/cancellation.h"
#include "problem/bend_gaps.h"
#include "problem/ground_data.h"
#include "region/dissolve.h"
#include "region/overlay.h"
#include "region/region_data.h"
#include "region/slivers.h"

#include <numeric>
#include <tuple>

namespace facilitycover {
namespace {

// Lengths, in hairs. A hair is a millimetre on the ground.
/// A road runs along an allowed line if it is this near, since reprojection bends both.
constexpr double lineWidth = 100;
/// A shorter stretch beside excluded ground is a sliver that rounding left.
constexpr double sliverLength = 200;
/// On a one-way road a site keeps this far before a customer, whom it would otherwise seem to have passed.
constexpr double headStart = 30;
/// A site that is written moves by at most this, and so many clearances, since a road may leave the allowed
/// ground at a shallow angle.
constexpr double longestNudge = 200;
constexpr double clearancesInNudge = 100;

void unite(std::vector<Stretch>& stretches) {
    std::sort(stretches.begin(), stretches.end(), [](const Stretch& a, const Stretch& b) {
        return std::tie(a.link, a.from) < std::tie(b.link, b.from);
    });
    std::vector<Stretch> united;
    for (const Stretch& stretch : stretches) {
        if (!united.empty() && united.back().link == stretch.link && united.back().to >= stretch.from)
            united.back().to = std::max(united.back().to, stretch.to);
        else
            united.push_back(stretch);
    }
    stretches = std::move(united);
}

/// What of an allowed polygon or line can take a site, kept `margin` from the edges of polygons.
std::vector<Line> usableOutline(geos::Geometry shape, const PolygonSet& excluded, double margin) {
    const auto grown = [](const geos::Geometry& polygons, double by) {
        return geos::own(GEOSBufferWithStyle_r(geos::context(), polygons.get(), by, 2, GEOSBUF_CAP_ROUND,
                                               GEOSBUF_JOIN_MITRE, 2));
    };
    const bool isArea = GEOSGeomTypeId_r(geos::context(), shape.get()) == GEOS_POLYGON;
    if (isArea) {
        shape = validPolygons(shape);
        if (geos::Geometry inner = grown(shape, -margin); !geos::isEmpty(inner.get()))
            shape = std::move(inner);
    }
    if (const geos::Geometry near = excluded.near({boxOf(shape.get()).grown(margin)});
        !geos::isEmpty(near.get()))
        shape = geos::own(GEOSDifference_r(geos::context(), shape.get(), grown(near, margin).get()));
    std::vector<Line> lines = geos::orientedRings(shape.get());
    for (const GEOSGeometry* line : geos::members(shape.get(), GEOS_LINESTRING))
        lines.push_back(geos::coordinates(line));
    return lines;
}

geos::Geometry stripsBeside(const GEOSGeometry* excluded, const geos::Geometry& areas, const Bends& bends,
                            const RegionData& region, const std::function<bool()>& cancelled) {
    double extent = 0;
    for (const GEOSGeometry* polygon : geos::members(areas.get(), GEOS_POLYGON))
        extent = std::max(extent, boxOf(polygon).extent());
    const double widest = mostSliverOfExtent * std::min(extent, region.projection.extent());
    return stripsAlongOutline(areas.get(), excluded, bends, widest, 0, cancelled);
}

} // namespace

RoadSiting::RoadSiting(const StudyData& study, const Rules& rules, const std::function<bool()>& cancelled)
    : study_(study), roads_(study.roads.value()),
      clearance_(rules.clearance * roads_.hair() / roads_.hairOnMap()) {
    for (const Customer& customer : study.customers) {
        const auto [link, share] = customer.mooring.place;
        if (link >= 0 && roads_.graph().links[link].isOneWay())
            moorings_.push_back({link, share, share});
    }
    std::sort(moorings_.begin(), moorings_.end(),
              [](const Stretch& a, const Stretch& b) { return a.link < b.link; });
    const PreparedGround prepared =
        rules.prepared ? *rules.prepared : PreparedGround(rules.allowed, rules.excluded, cancelled);
    const GroundData& ground = prepared.data();
    const geos::Geometry excluded = ground.excluded.near({});
    const Wkb excludedWkb = ground.excluded.isEmpty() ? Wkb() : geos::write(excluded.get());
    Wkb areas;
    if (ground.replacesPlacement) {
        const ExactRules onlyExcluded({}, excludedWkb, 0);
        for (const auto& [position, source] : ground.points) {
            checkCancelled(cancelled);
            if (!onlyExcluded.excludes(position))
                addCandidate(position, source);
        }
        const double margin = rules.clearance + roads_.hairOnMap();
        const auto offerNearestPoint = [&](geos::Geometry shape, double width) {
            checkCancelled(cancelled);
            const std::vector<Line> outline = usableOutline(std::move(shape), ground.excluded, margin);
            for (const Point point : pointsNearestRoad(roads_, outline, width))
                addCandidate(point, -1);
        };
        if (!ground.areas.isEmpty()) {
            const geos::Geometry polygons = ground.areas.near({});
            areas = geos::write(polygons.get());
            addOpen(roads_.clip(roads_.linksNear(boxOf(polygons.get())), polygons.get(), cancelled));
        }
        for (const Wkb& parcel : ground.parcels)
            offerNearestPoint(geos::read(parcel), 0);
        for (const BoxedLine& line : ground.lines) {
            addOpen(stretchesAlong(roads_, line.points, lineWidth * roads_.hair()));
            offerNearestPoint(lineOf(line.points), lineWidth * roads_.hair());
        }
    } else if (study.scope.region && rules.placement == Placement::Inside) {
        areas = study.scope.region->wkb();
        addOpen(roads_.keptStretches());
    } else {
        std::vector<Stretch> all;
        for (int link = 0; link < sizeOf(roads_.graph().links); ++link)
            all.push_back({link});
        addOpen(all);
    }
    unite(stretches_);
    if (!ground.excluded.isEmpty()) {
        removeExcluded(excluded.get(), cancelled);
        if (!areas.empty())
            removeExcluded(stripsBeside(excluded.get(), geos::read(areas), *ground.bends,
                                        study.ground.value().data(), cancelled)
                               .get(),
                           cancelled);
    }
    exact_.emplace(areas, excludedWkb, rules.clearance);
    if (!stretches_.empty() || !candidates_.empty())
        return;
    if (unreached_ > 0)
        throw Error(Error::Cause::OffRoad,
                    "No allowed place is within reach of a road. Check that the layers have "
                    "their true CRS, or allow longer legs.");
    throw Error(
        Error::Cause::Impossible,
        std::string(
            "No open road is left for a site to stand on; motorways, tunnels and ferries are not open. ") +
            (ground.replacesPlacement || !ground.excluded.isEmpty()
                 ? "Allow more ground, or exclude less."
                 : "Let sites stand anywhere, and not only inside the region."));
}

void RoadSiting::addCandidate(Point position, int source) {
    if (const Mooring mooring = roads_.moor(position); mooring.isReached())
        candidates_.push_back({{position, false, source}, mooring});
    else
        ++unreached_;
}

void RoadSiting::addOpen(const std::vector<Stretch>& stretches) {
    std::copy_if(stretches.begin(), stretches.end(), std::back_inserter(stretches_),
                 [&](const Stretch& stretch) {
                     const Link& link = roads_.graph().links[stretch.link];
                     return roads_.isOpen(link) &&
                            std::binary_search(study_.pieces.begin(), study_.pieces.end(), link.piece);
                 });
}

void RoadSiting::removeExcluded(const GEOSGeometry* excluded, const std::function<bool()>& cancelled) {
    std::vector<int> links;
    for (const Stretch& stretch : stretches_) {
        if (links.empty() || links.back() != stretch.link)
            links.push_back(stretch.link);
    }
    const std::vector<Stretch> barred = roads_.clip(links, excluded, cancelled);
    auto first = barred.begin();
    std::vector<Stretch> left;
    for (Stretch rest : stretches_) {
        while (first != barred.end() && std::tie(first->link, first->to) < std::tie(rest.link, rest.from))
            ++first;
        bool isCut = false;
        const auto keepUpTo = [&](double to) {
            if (const Stretch part{rest.link, rest.from, to};
                !isCut || roads_.graph().lengthOf(part) > sliverLength * roads_.hair())
                left.push_back(part);
        };
        for (auto bar = first; bar != barred.end() && bar->link == rest.link && bar->from <= rest.to; ++bar) {
            isCut = true;
            keepUpTo(bar->from);
            rest.from = bar->to;
        }
        keepUpTo(rest.to);
    }
    stretches_ = std::move(left);
}

bool RoadSiting::allows(RoadPlace place) const {
    const auto [begin, end] = stretchesOn(stretches_, place.link);
    return std::any_of(begin, end,
                       [&](const Stretch& on) { return place.share >= on.from && place.share <= on.to; });
}

bool RoadSiting::passesServed(RoadPlace wanted, double share) const {
    const Link& link = roads_.graph().links[wanted.link];
    if (!link.isOneWay())
        return false;
    const double ahead = link.way.back == infinity ? link.way.length : -link.way.length;
    if (!study_.hasDemand()) {
        const auto [begin, end] = stretchesOn(study_.servedRoads, wanted.link);
        return std::any_of(begin, end, [&](const Stretch& served) {
            const double start = ahead > 0 ? served.from : served.to;
            return (start - wanted.share) * ahead >= 0 &&
                   (share - start) * ahead > roads_.network().vertexReach(link.way.length) * 0.9;
        });
    }
    const auto [begin, end] = stretchesOn(moorings_, wanted.link);
    return std::any_of(begin, end, [&](const Stretch& place) {
        return (place.from - wanted.share) * ahead >= 0 &&
               (place.from - share) * ahead < headStart * roads_.hair();
    });
}

/// At a bridge, a site would seem to stand on either road.
bool RoadSiting::isNearAnotherRoad(RoadPlace place) const {
    const NetworkData& network = roads_.network();
    const Link* own = &roads_.graph().links[place.link];
    const auto isOther = [&](const Link& link) { return &link != own && roads_.isOpen(link); };
    return network
               .nearest(network.frame().toSurface(roads_.graph().positionAt(place)),
                        network.frame().toChord(roads_.hair()), isOther)
               .gap < infinity;
}

Point RoadSiting::write(RoadPlace place) const {
    const ExactRules& exact = exact_.value();
    const Point wanted = roads_.pointAt(place);
    const double along = roads_.graph().segmentAt(place).second;
    // Any step from a junction may lead down a one-way road.
    const bool atNode = place.share == 0 || place.share == 1;
    if (!exact.excludes(wanted) && (atNode || (along == 0 && exact.isSafe(wanted))))
        return wanted;
    const double length = roads_.graph().links[place.link].way.length;
    const double longest = longestNudge * roads_.hair() + clearancesInNudge * clearance_;
    const double shortest = std::min(roads_.hair() / 8, roads_.network().vertexReach(length) / 1000);
    std::optional<Point> passable;
    for (double step = 0; step <= longest; step = std::max(2 * step, shortest)) {
        for (const double share : {place.share - step / length, place.share + step / length}) {
            const std::optional<Point> point = allows({place.link, share})
                                                   ? std::optional(roads_.pointAt({place.link, share}))
                                                   : std::nullopt;
            if (!point || exact.excludes(*point) || passesServed(place, share))
                continue;
            if (exact.isSafe(*point) && !isNearAnotherRoad({place.link, share}))
                return *point;
            // A road along a border, or along an allowed line, is never safely inside an area.
            passable = passable ? passable : point;
        }
    }
    if (!passable && exact.excludes(wanted))
        throw Error(Error::Cause::FailedCheck,
                    "The allowed road at " + textOf(wanted) +
                        " is too short for a site to be written on it. Exclude it.");
    return passable.value_or(wanted);
}

} // namespace facilitycover
