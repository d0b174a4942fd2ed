#include "solving/answer_drawing.h"

#include "solving/pacing.h"

#include <facilitycover/road_drawing.h>

namespace facilitycover::plugin {
namespace {

/// Where an answer's progress stands after its zones, and after its buffers. Gaps take the rest.
constexpr double afterZones = 0.4;
constexpr double afterBuffers = 0.8;

/// Otherwise every existing site would be written again for every region, each time with another buffer.
void dropIdleExistingSites(Cover& cover, const Inquiry& ask) {
    if (cover.newSiteCount() == static_cast<int>(cover.sites.size()))
        return;
    // A site on its only customer has no reach either.
    const std::vector<Service::Load> loads =
        ask.hasService() ? measureService(ask.study, cover, {}, Detail::Figures, ask.options.cancelled).loads
                         : std::vector<Service::Load>();
    std::vector<Site> busy;
    for (std::size_t k = 0; k < cover.sites.size(); ++k) {
        const Site& site = cover.sites[k];
        if (!site.existing || (loads.empty() ? site.reach > 0 : loads[k].serves))
            busy.push_back(site);
    }
    cover.sites = std::move(busy);
}

/// Zones and gaps are of the ground, whose radius is not that of the demand.
Cover coverOfGround(const Answer& answer, const Inquiry& ask) {
    if (!answer.service)
        return answer.cover;
    std::vector<Point> sites;
    for (const Site& site : answer.cover.sites)
        sites.push_back(site.position);
    Options options = ask.options;
    options.proveBound = false;
    options.progress = {};
    return assessSites(ask.study.ground(), sites, options);
}

void addZones(Answer& answer, const Inquiry& ask) {
    const Region& ground = ask.study.ground();
    const Options drawing = partOf(ask.options, 0, afterZones / 2);
    if (!ask.wanted.has("zones")) {
        if (!answer.service)
            answer.zoneAreas = zoneAreas(ground, answer.cover, drawing);
        return;
    }
    // A block of demand may have no road of its own to be nearest to.
    const std::vector<Piece> zones = ask.byRoad() && answer.service && !answer.service->roads.empty()
                                         ? drawRoadZones(ground, answer.service->roads,
                                                         static_cast<int>(answer.cover.sites.size()), drawing)
                                         : drawZones(ground, coverOfGround(answer, ask), drawing);
    // Carrying them into another CRS may take as long again.
    const Options moving = partOf(ask.options, afterZones / 2, afterZones);
    for (const Piece& zone : zones) {
        throwIfCancelled(moving);
        showProgress(moving, static_cast<double>(answer.zones.size()) / static_cast<double>(zones.size()));
        answer.zoneAreas.push_back(zone.area);
        answer.zones.push_back(ask.frame.shape(zone.shape));
    }
}

void addBuffers(Answer& answer, const Inquiry& ask, std::optional<double> limit) {
    const Region& ground = ask.study.ground();
    const Options drawing = partOf(ask.options, afterZones, afterBuffers);
    if (ask.byRoad() && answer.service) {
        const std::vector<ServedRoad>& roads = limit ? answer.service->within : answer.service->roads;
        for (const Wkb& buffer : drawRoadBuffers(ground, roads, static_cast<int>(answer.cover.sites.size()),
                                                 ask.margin, drawing)) {
            throwIfCancelled(drawing);
            answer.buffers.push_back(ask.frame.shape(buffer));
        }
        return;
    }
    Cover discs = answer.cover;
    discs.radius = limit.value_or(discs.radius);
    if (discs.radius > 0)
        answer.buffers = ask.frame.buffers(ground, discs, drawing);
}

void drawService(Answer& answer, const Service& service, const Inquiry& ask) {
    if (ask.wanted.has("served")) {
        for (const ServedRoad& road : service.roads) {
            throwIfCancelled(ask.options);
            answer.served.push_back(ask.frame.line(road.line));
        }
    }
    const bool wantsLinks = ask.wanted.has("links");
    if (!wantsLinks && !ask.wanted.has("assigned"))
        return;
    for (const Trip& trip : service.trips) {
        throwIfCancelled(ask.options);
        const DemandPoint& demand = ask.study.scope().demand->at(static_cast<std::size_t>(trip.demand));
        const QgsGeometry& point = answer.assigned.emplace_back(ask.frame.point(demand.position));
        if (wantsLinks)
            answer.links.push_back(
                trip.site < 0 ? QgsGeometry()
                              : ask.frame.link(point, answer.sites[static_cast<std::size_t>(trip.site)]));
    }
}

Gaps gapsOf(const Answer& answer, double limit, const Inquiry& inquiry) {
    const Region& ground = inquiry.study.ground();
    const Options drawing = partOf(inquiry.options, afterBuffers, 1);
    if (!answer.service)
        return drawGaps(ground, answer.cover, limit, drawing);
    const Service& service = *answer.service;
    Gaps gaps{{}, service.servedWeight / service.weight};
    if (inquiry.wanted.has("gaps"))
        gaps.pieces = inquiry.byRoad()
                          ? drawRoadGaps(ground, service.beyond, inquiry.margin, drawing)
                          : drawGaps(ground, coverOfGround(answer, inquiry), limit, drawing).pieces;
    return gaps;
}

} // namespace

Answer drawAnswer(Cover cover, const Inquiry& inquiry, bool drawsLimit) {
    if (inquiry.isOneOfMany)
        dropIdleExistingSites(cover, inquiry);
    const OutputFrame& frame = inquiry.frame;
    const Wanted& wanted = inquiry.wanted;
    Answer answer;
    for (const Site& site : cover.sites) {
        throwIfCancelled(inquiry.options);
        answer.sites.push_back(frame.point(site.position));
        answer.positions.push_back(frame.lonLat(site.position));
    }
    answer.worst = frame.point(cover.worst);
    answer.worstPosition = frame.lonLat(cover.worst);
    answer.cover = std::move(cover);
    if (inquiry.hasService()) {
        const std::optional<double>& limit = inquiry.input.maxDistance;
        const bool needsRoads =
            inquiry.byRoad() && (wanted.outline || wanted.has("served") || wanted.has("buffers") ||
                                 wanted.has("zones") || (wanted.has("gaps") && limit));
        const Service& service = answer.service.emplace(
            measureService(inquiry.study, answer.cover, limit, needsRoads ? Detail::Roads : Detail::Figures,
                           inquiry.options.cancelled));
        drawService(answer, service, inquiry);
    }
    addZones(answer, inquiry);
    if (wanted.has("buffers"))
        addBuffers(answer, inquiry, drawsLimit ? inquiry.input.maxDistance : std::nullopt);
    return answer;
}

void addGaps(Answer& answer, const Inquiry& inquiry) {
    const std::optional<double>& limit = inquiry.input.maxDistance;
    if (!limit)
        return;
    const Gaps& gaps = answer.gaps.emplace(gapsOf(answer, *limit, inquiry));
    answer.figures.insert({{"max_dist", *limit}, {"cover_pct", 100 * gaps.coveredShare}});
    for (std::size_t k = 0; inquiry.wanted.has("gaps") && k < gaps.pieces.size(); ++k) {
        throwIfCancelled(inquiry.options);
        answer.shapes.push_back(inquiry.frame.shape(gaps.pieces[k].shape));
    }
}

} // namespace facilitycover::plugin
