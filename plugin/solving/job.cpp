#include "solving/job.h"

#include "solving/answer_drawing.h"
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

/// Notes the region's demand first, which counts as unserved if the region fails.
Scope makeScope(Outcome& outcome, const std::function<bool()>& cancelled) {
    const Job& job = outcome.job;
    const LayerSetting& setting = *job.setting;
    Scope scope{{}, {}, setting.siteRules.demand, setting.roads, setting.toRoads};
    outcome.demand = scope.demand;
    if (job.region.shapes.empty()) {
        scope.crs = setting.ground;
        return scope;
    }
    scope.region = makeRegion(job, cancelled);
    if (scope.demand)
        outcome.demandInRegion = demandWithin(*scope.region, *scope.demand, cancelled);
    for (const int index : outcome.demandInRegion)
        outcome.weight += (*scope.demand)[static_cast<std::size_t>(index)].weight;
    return scope;
}

void describeStudy(const Study& study, const OutputFrame& frame, const Wanted& wanted, Outcome& outcome) {
    const Scope& scope = study.scope();
    if (scope.region) {
        outcome.repaired = scope.region->repairedInputs();
        outcome.withoutArea = scope.region->skippedInputs();
    }
    if (!scope.roads && !scope.demand)
        outcome.frameName = QString::fromStdString(study.ground().frameName());
    if (wanted.outline)
        outcome.outline = study.ground().wkb();
    if (!scope.roads)
        return;
    if (!scope.demand)
        outcome.weight = study.roadLength();
    outcome.strayCount = study.strayCount();
    outcome.strayLength = study.strayLength();
    for (const Stray& stray : wanted.has("strays") ? study.strays() : std::vector<Stray>())
        outcome.strays.push_back({frame.line(stray.line), stray.length, stray.isLink});
}

} // namespace

double Answer::area() const {
    return std::accumulate(zoneAreas.begin(), zoneAreas.end(), 0.0);
}

void Outcome::dropReportShapes() {
    outline = {};
    for (Answer& answer : answers) {
        if (!answer.service)
            continue;
        answer.service->beyond = {};
        answer.service->roads.resize(answer.served.size());
        answer.service->roads.shrink_to_fit();
        for (ServedRoad& road : answer.service->roads)
            road.line = Polyline();
    }
}

QStringList Outcome::warnings() const {
    return job.setting->warnings + geometryWarnings(repaired, withoutArea);
}

Outcome solve(Job job, const Question& question, const Settings& settings, const Wanted& wanted,
              const Options& options) {
    Outcome outcome;
    outcome.job = std::move(job);
    RegionInput& input = outcome.job.region;
    const LayerSetting& setting = *outcome.job.setting;
    outcome.failure = input.problem;
    try {
        if (!outcome.failure.isEmpty() && setting.siteRules.demand && !input.shapes.empty())
            makeScope(outcome, options.cancelled);
        if (outcome.failure.isEmpty()) {
            const Study study(makeScope(outcome, options.cancelled), options.cancelled);
            input.shapes = {};
            describeStudy(study, setting.output, wanted, outcome);
            const Inquiry inquiry{study,
                                  input,
                                  setting.siteRules.rules,
                                  options,
                                  setting.output,
                                  wanted,
                                  settings.travel.margin,
                                  settings.splitsLayer() || !setting.file.isEmpty()};
            for (Cover& cover : question.findCovers(inquiry)) {
                setting.siteRules.check(cover, settings);
                Answer& answer = outcome.answers.emplace_back(drawAnswer(std::move(cover), inquiry));
                answer.notes = notesOn(answer, outcome.onGround());
                question.complete(answer, inquiry);
            }
        }
    } catch (...) {
        outcome.answers.clear();
        outcome.failure = describeFailure();
    }
    input.shapes = {};
    return outcome;
}

} // namespace facilitycover::plugin
