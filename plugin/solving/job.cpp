#include "solving/job.h"

#include "support/failure.h"
#include "support/shapes.h"

#include <qgsgeometrycollection.h>

#include <algorithm>
#include <numeric>

namespace facilitycover::plugin {
namespace {

Region makeRegion(const Job& job, const std::function<bool()>& cancelled) {
    Bounds bounds;
    for (const QgsGeometry& shape : job.region.shapes)
        bounds.add(shape);
    // One input for each feature, so that the core's count of repairs is a count of features.
    std::vector<Wkb> polygons;
    for (const QgsGeometry& shape : job.region.shapes) {
        auto parts = std::make_unique<QgsGeometryCollection>();
        for (const QgsGeometry& part : straightParts(shape, ArcSide::Outside, sizeOf(bounds.rectangle())))
            parts->addGeometry(part.constGet()->clone());
        polygons.push_back(toWkb(polygonsOf(QgsGeometry(std::move(parts)))));
    }
    return job.setting->ground ? Region::onGround(polygons, *job.setting->ground, cancelled)
                               : Region::inPlane(polygons, cancelled);
}

bool isOneOfMany(const Job& job, const Settings& settings) {
    return settings.splitsLayer() || !job.setting->file.isEmpty();
}

/// Otherwise every existing site would be written again for every region, each time with another buffer.
void dropIdleExistingSites(Cover& cover) {
    const auto idle = [](const Site& site) { return site.existing && site.reach == 0; };
    cover.sites.erase(std::remove_if(cover.sites.begin(), cover.sites.end(), idle), cover.sites.end());
}

/// The bound must be for as many sites as serve this region, not for those of all regions.
Cover assessServingSites(const Region& region, const std::vector<Point>& sites, const Options& options) {
    Options measuring = options;
    measuring.proveBound = false;
    measuring.progress = {};
    Cover cover = assessSites(region, sites, measuring);
    dropIdleExistingSites(cover);
    std::vector<Point> serving;
    for (const Site& site : cover.sites)
        serving.push_back(site.position);
    cover.bound = assessSites(region, serving, options).bound;
    return cover;
}

std::vector<Cover> findCovers(const Region& region, const Job& job, const Settings& settings,
                              const Options& options) {
    const Rules& rules = job.setting->siteRules.rules;
    switch (settings.question) {
    case Question::Place:
        return {placeFacilities(region, static_cast<int>(job.region.count.value_or(0)), rules, options)};
    case Question::Fewest:
        return {fewestFacilities(region, job.region.maxDistance.value_or(0), rules, options)};
    case Question::Compare:
        return compareCounts(region, settings.minCount, settings.maxCount, rules, options);
    case Question::Assess:
        break;
    }
    return {isOneOfMany(job, settings) ? assessServingSites(region, rules.existing, options)
                                       : assessSites(region, rules.existing, options)};
}

Answer draw(const Region& region, Cover cover, const Job& job, const Settings& settings, const Wanted& wanted,
            const std::function<bool()>& cancelled) {
    job.setting->siteRules.check(cover, settings);
    const OutputFrame& frame = job.setting->output;
    if (isOneOfMany(job, settings))
        dropIdleExistingSites(cover);

    Answer answer;
    for (const Site& site : cover.sites) {
        answer.sites.push_back(frame.point(site.position));
        answer.positions.push_back(frame.lonLat(site.position));
    }
    answer.worst = frame.point(cover.worst);
    answer.worstPosition = frame.lonLat(cover.worst);
    for (const Piece& zone : drawZones(region, cover, cancelled)) {
        answer.zoneAreas.push_back(zone.area);
        if (wanted.zones)
            answer.zones.push_back(frame.polygons(zone.shape));
    }
    if (wanted.buffers)
        answer.buffers = frame.buffers(region, cover, cancelled);
    if (settings.question == Question::Assess && job.region.maxDistance) {
        Gaps gaps = drawGaps(region, cover, *job.region.maxDistance, cancelled);
        for (std::size_t k = 0; wanted.gaps && k < gaps.pieces.size(); ++k)
            answer.gapShapes.push_back(frame.polygons(gaps.pieces[k].shape));
        answer.gaps = std::move(gaps);
    }
    answer.cover = std::move(cover);
    return answer;
}

} // namespace

double Answer::area() const {
    return std::accumulate(zoneAreas.begin(), zoneAreas.end(), 0.0);
}

Outcome solve(Job job, const Settings& settings, const Wanted& wanted, const Options& options) {
    Outcome outcome;
    outcome.failure = job.region.problem;
    try {
        if (outcome.failure.isEmpty()) {
            const Region region = makeRegion(job, options.cancelled);
            job.region.shapes = {};
            outcome.frameName = QString::fromStdString(region.frameName());
            outcome.repaired = region.repairedInputs();
            outcome.withoutArea = region.skippedInputs();
            if (wanted.outline)
                outcome.outline = region.wkb();
            for (Cover& cover : findCovers(region, job, settings, options))
                outcome.answers.push_back(
                    draw(region, std::move(cover), job, settings, wanted, options.cancelled));
        }
    } catch (...) {
        outcome.answers.clear();
        outcome.failure = describeFailure();
    }
    job.region.shapes = {};
    outcome.job = std::move(job);
    return outcome;
}

} // namespace facilitycover::plugin
