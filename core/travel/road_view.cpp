#include "travel/road_view.h"

#include "base/cancellation.h"
#include "region/region_data.h"
#include "travel/border.h"

#include <numeric>

namespace facilitycover {
namespace {

/// As a share of the length of all roads.
constexpr double leastPiece = 0.01;
/// So far, anyone walks to a good road past a stray one, which may be a car park or a mistake in the data.
constexpr double strayReach = 250;

} // namespace

RoadView::RoadView(const Scope& scope, const std::function<bool()>& cancelled)
    : network_(&scope.roads.value().data()), toRoads_(scope.toRoads),
      crs_(scope.region ? scope.region->crs() : scope.crs) {
    std::vector<Stretch> stretches;
    if (scope.region) {
        stretches = clip(linksNear(scope.region->data().projection.box()),
                         geos::read(scope.region->wkb()).get(), cancelled);
    } else {
        for (int link = 0; link < sizeOf(graph().links); ++link)
            stretches.push_back({link});
    }
    std::vector<double> inRegion(graph().pieceLengths.size());
    for (const Stretch& stretch : stretches) {
        if (const int piece = graph().links[stretch.link].piece; piece >= 0)
            inRegion[piece] += graph().lengthOf(stretch);
    }
    for (const double length : graph().pieceLengths)
        kept_.push_back(static_cast<char>(length >= leastPiece * network_->facts.length));
    if (const auto most = std::max_element(inRegion.begin(), inRegion.end()); *most > 0)
        kept_[most - inRegion.begin()] = 1;
    for (const Stretch& stretch : stretches) {
        if (keeps(graph().links[stretch.link]))
            keptStretches_.push_back(stretch);
        else if (graph().lengthOf(stretch) > 0)
            strayStretches_.push_back(stretch);
    }
}

double RoadView::hair() const {
    return network_->crs ? 1e-3 : 1e-8 * network_->facts.box.extent();
}

double RoadView::hairOnMap() const {
    return crs_ ? hair() * crs_->unitsPerMetre() : hair();
}

std::optional<Point> RoadView::fromRoads(Point point) const {
    return toRoads_ ? toRoads_->backward(point) : point;
}

Point RoadView::inStudy(Point onRoads) const {
    if (const std::optional<Point> point = fromRoads(onRoads))
        return *point;
    throw Error(Error::Cause::OutsideCrs, "The road at " + textOf(onRoads) +
                                              " lies where the CRS of the study is not defined. Clip the "
                                              "roads, or reproject the other layers to WGS 84.");
}

Point RoadView::pointAt(RoadPlace place) const {
    return inStudy(graph().pointAt(place));
}

Polyline RoadView::lineOf(const Stretch& stretch) const {
    Polyline line = graph().lineOf(stretch);
    const double period = crs_ ? crs_->fullTurn() : 0;
    for (std::size_t k = 0; toRoads_ && k < line.size(); ++k) {
        line[k] = inStudy(line[k]);
        if (k > 0 && period > 0)
            line[k].x -= period * std::nearbyint((line[k].x - line[k - 1].x) / period);
    }
    return line;
}

std::optional<Station> RoadView::stationAt(Point point) const {
    const std::optional<Point> onRoads = toRoads_ ? toRoads_->forward(point) : point;
    const std::optional<Crs>& crs = network_->projection.crs();
    if (!onRoads || (crs && !crs->toLonLat(*onRoads)))
        return std::nullopt;
    return Ruler(network_->projection).stationAt(*onRoads);
}

std::optional<Vec3> RoadView::inFrame(Point point) const {
    const std::optional<Station> station = stationAt(point);
    return station ? std::optional(Ruler(network_->projection).inFrame(*station)) : std::nullopt;
}

Mooring RoadView::moor(Point point) const {
    const Ruler ruler(network_->projection);
    const std::optional<Station> station = stationAt(point);
    if (!station)
        return {};
    const Vec3 at = ruler.inFrame(*station);
    const RoadFoot foot = network_->nearest(at, infinity, [&](const Link& link) { return isOpen(link); });
    Mooring mooring{foot.place};
    if (foot.gap < infinity)
        mooring.leg = ruler.length(*station, ruler.stationAt(graph().pointAt(foot.place)));
    // Where the region's border cuts a road is a vertex too.
    for (auto [stretch, end] = stretchesOn(keptStretches_, foot.place.link); stretch != end; ++stretch) {
        const double length = graph().links[stretch->link].way.length;
        for (const double cut : {stretch->from, stretch->to}) {
            if (std::abs(cut - foot.place.share) * length <= network_->vertexReach(length))
                mooring.place.share = cut;
        }
    }
    // The least of rounding is no leg, or a longest leg of 0 would leave out the points on the roads.
    const double longest = std::max(network_->options.longestLeg, hair());
    const auto isOpenStray = [&](const Link& link) { return link.way.open && !keeps(link); };
    const double strayLimit = std::min(foot.gap, network_->frame().toChord(longest));
    if (mooring.leg > std::min(strayReach, longest) &&
        network_->nearest(at, strayLimit, isOpenStray).gap < foot.gap)
        mooring.state = Mooring::State::OnStray;
    else if (mooring.leg <= longest)
        mooring.state = Mooring::State::Reached;
    return mooring;
}

std::vector<int> RoadView::linksNear(const Box& box) const {
    constexpr int steps = 8;
    std::vector<int> links;
    Box3 around;
    double spacing = 0;
    bool whole = false;
    std::vector<std::optional<Vec3>> samples;
    for (int row = 0; row <= steps; ++row) {
        for (int column = 0; column <= steps && !whole; ++column) {
            const std::optional<Vec3> at = inFrame(box.at(1.0 * column / steps, 1.0 * row / steps));
            whole = !at;
            for (const int back : {column > 0 ? 1 : 0, row > 0 ? steps + 1 : 0}) {
                if (at && back > 0)
                    spacing = std::max(spacing, distance(*at, samples.end()[-back].value()));
            }
            around.add(at.value_or(Vec3{}));
            samples.push_back(at);
        }
    }
    if (whole) {
        links.resize(graph().links.size());
        std::iota(links.begin(), links.end(), 0);
        return links;
    }
    // Between the samples the box may bulge, and so may a long road.
    network_->tree.near(around, square(spacing),
                        [&](int segment) { links.push_back(graph().linkOf[segment]); });
    std::sort(links.begin(), links.end());
    links.erase(std::unique(links.begin(), links.end()), links.end());
    return links;
}

std::vector<Stretch> RoadView::clip(const std::vector<int>& links, const GEOSGeometry* polygons,
                                    const std::function<bool()>& cancelled) const {
    const Border border(polygons, crs_ ? crs_->fullTurn() : 0, hairOnMap());
    std::vector<Stretch> stretches;
    Polyline line;
    for (const int index : links) {
        checkCancelled(cancelled);
        const Link& link = graph().links[index];
        line.clear();
        for (int k = link.first; k <= link.last; ++k) {
            if (const std::optional<Point> point = fromRoads(graph().points[k]))
                line.push_back(*point);
        }
        if (sizeOf(line) <= link.last - link.first)
            continue; // no polygon lies where the map is not defined
        border.forPartsInside(line, [&](int segment, double from, double to) {
            const Stretch part{index, graph().placeOn(link.first + segment, from).share,
                               graph().placeOn(link.first + segment, to).share};
            if (!stretches.empty() && stretches.back().link == index && stretches.back().to == part.from)
                stretches.back().to = part.to;
            else
                stretches.push_back(part);
        });
    }
    return stretches;
}

} // namespace facilitycover
