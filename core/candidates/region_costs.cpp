#include "candidates/region_costs.h"

#include "measure/measure.h"
#include "proof/witnesses.h"

namespace facilitycover {

RegionCosts::RegionCosts(const Problem& problem, const std::vector<Point>& existing, Run& run)
    : problem_(problem), existing_(existing), run_(run), ruler_(problem.region.projection),
      fixed_(problem, existing) {}

Spot RegionCosts::tracedPoint(const Vec3& at) const {
    const Frame& frame = problem_.frame();
    return {-1, -1, 0, -frame.toLength(2 * tracingError(frame)), witnessNear(problem_.shape(), at)};
}

Appraisal RegionCosts::survey(const Spots& sites, double target, Allowance& allowance) {
    const double before = allowance.spent();
    const Positions layout = fixed_.layoutOf(sites);
    Appraisal survey(sizeOf(layout));
    if (layout.empty()) {
        survey.worstOf(-1, {}) = {tracedPoint(problem_.shape().vertex(0)), infinity};
        return survey;
    }
    const Zones zones = surveyZones(problem_.shape(), layout, 0, allowance);
    Appraisal inFrame(sizeOf(layout));
    for (const Corner& corner : zones.corners) {
        if (Priced& record = inFrame.worstOf(corner.site, corner.at - layout[corner.site]);
            corner.distance > record.cost)
            record = {{corner.site, -1, 0, 0, corner.at}, corner.distance};
    }
    const StationTree tree(ruler_, fixed_.stationsOf(sites));
    const double floor = problem_.frame().toChord(target);
    for (const auto& [corner, chord] : inFrame.worst()) {
        if (chord < 0)
            continue;
        // Only a corner that may become a witness is worth its true distance.
        Priced point{{-1, -1, 0, 0, corner.at}, problem_.frame().toLength(chord)};
        if (chord > floor) {
            point.spot = tracedPoint(corner.at);
            point.cost = std::max(0.0, tree.nearest(ruler_.stationAt(point.spot.at)).cost + point.spot.leg);
            allowance.spend(3);
        }
        survey.worstOf(corner.index, corner.at - layout[corner.index]) = point;
    }

    surveyWork_ = allowance.spent() - before;
    if (survey.worstOfAll().cost > leastRadius_ && survey.worstOfAll().cost > target)
        return survey;

    // The frame may rank two choices otherwise than true distances do.
    std::vector<Site> written;
    for (const Point position : existing_)
        written.push_back({position});
    for (const Spot& site : sites)
        written.push_back({problem_.siting.candidates()[site.index].position});
    const Cover cover = measureCover(problem_.region, std::move(written), run_);
    allowance.spend((problem_.frame().isPlane() ? 5.0 : 20.0) * (sizeOf(layout) + 4));
    survey.cap(cover.radius);
    const Vec3 worst = problem_.region.projection.toFrame(cover.worst);
    const int site = tree.nearest(ruler_.stationAt(cover.worst)).site;
    // The index tells it from a traced corner at the same place, which is a witness of its own.
    survey.worstOf(site, worst - layout[site]) = {{0, -1, 0, 0, worst}, cover.radius};
    leastRadius_ = std::min(leastRadius_, cover.radius);
    return survey;
}

double RegionCosts::fromExisting(const Spot& point) const {
    return fixed_.fromExisting(ruler_.stationAt(point.at)) + point.leg;
}

Priced RegionCosts::nearestSite(const Spot& point, Allowance& allowance) {
    allowance.spend(2);
    return fixed_.nearestCandidate(ruler_.stationAt(point.at), point.leg);
}

Spot RegionCosts::anyPoint(Random& random) const {
    return tracedPoint(candidates()[random.below(size())].at);
}

double RegionCosts::explore(Witness& witness) const {
    return fixed_.explore(witness, ruler_.stationAt(witness.point.at));
}

Spots RegionCosts::nearestTo(const Positions& layoutSites, int most) const {
    const Positions wanted(layoutSites.begin() + problem_.firstNew(), layoutSites.end());
    const Positions all = fixed_.layoutOf(candidates());
    const PointTree tree(Positions(all.begin() + problem_.firstNew(), all.end()));
    Spots sites;
    for (const int index : distinctNearest(tree, wanted, std::min(most, sizeOf(wanted))))
        sites.push_back(candidates()[index]);
    return sites;
}

Layout RegionCosts::layoutOf(const Spots& sites, Allowance& allowance) const {
    const Positions layout = fixed_.layoutOf(sites);
    return {layout, surveyZones(problem_.shape(), layout, 0, allowance).radius};
}

} // namespace facilitycover
