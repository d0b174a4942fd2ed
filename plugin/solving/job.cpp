#include "solving/job.h"

#include "solving/question.h"
#include "solving/wording.h"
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

/// Otherwise every existing site would be written again for every region, each time with another buffer.
void dropIdleExistingSites(Cover& cover) {
    const auto idle = [](const Site& site) { return site.existing && site.reach == 0; };
    cover.sites.erase(std::remove_if(cover.sites.begin(), cover.sites.end(), idle), cover.sites.end());
}

Answer draw(Cover cover, const Inquiry& inquiry) {
    const Region& region = inquiry.region;
    const OutputFrame& frame = inquiry.frame;
    const std::function<bool()>& cancelled = inquiry.options.cancelled;
    if (inquiry.isOneOfMany)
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
        if (inquiry.wanted.layers.contains(QLatin1String("zones")))
            answer.zones.push_back(frame.polygons(zone.shape));
    }
    if (inquiry.wanted.layers.contains(QLatin1String("buffers")))
        answer.buffers = frame.buffers(region, cover, cancelled);
    answer.cover = std::move(cover);
    answer.notes = notesOn(answer, region.crs().has_value());
    return answer;
}

} // namespace

double Answer::area() const {
    return std::accumulate(zoneAreas.begin(), zoneAreas.end(), 0.0);
}

QStringList Outcome::warnings() const {
    return job.setting->warnings + geometryWarnings(repaired, withoutArea);
}

Outcome solve(Job job, const Question& question, const Settings& settings, const Wanted& wanted,
              const Options& options) {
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
            const LayerSetting& setting = *job.setting;
            const Inquiry inquiry{region,
                                  job.region,
                                  setting.siteRules.rules,
                                  options,
                                  setting.output,
                                  wanted,
                                  settings.splitsLayer() || !setting.file.isEmpty()};
            for (Cover& cover : question.findCovers(inquiry)) {
                setting.siteRules.check(cover, settings);
                question.complete(outcome.answers.emplace_back(draw(std::move(cover), inquiry)), inquiry);
            }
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
