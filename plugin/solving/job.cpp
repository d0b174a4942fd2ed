#include "solving/job.h"

#include "solving/answer_drawing.h"
#include "solving/pacing.h"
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

/// Notes in the outcome what was repaired and left out.
Region trimmedRegion(Outcome& outcome, const Settings& settings, const std::function<bool()>& cancelled) {
    const Region whole = makeRegion(outcome.job, cancelled);
    outcome.repaired = whole.repairedInputs();
    outcome.withoutArea = whole.skippedInputs();
    TrimmedRegion trimmed = withoutSmallParts(whole, settings.minArea, cancelled);
    outcome.smallParts = trimmed.leftOut;
    if (settings.setback > 0 && settings.placement == Placement::Inside)
        outcome.narrowHoles = findNarrowHoles(trimmed.region, settings.setback / 100, cancelled);
    return std::move(trimmed.region);
}

Scope makeScope(const LayerSetting& setting, const std::optional<Region>& region) {
    return {region, region ? std::nullopt : setting.ground, setting.siteRules.demand, setting.roads,
            setting.toRoads};
}

/// The region's demand, which counts as unserved if the region failed.
void noteDemand(Outcome& outcome, const Region& region, const std::function<bool()>& cancelled) {
    if (outcome.failed()) {
        outcome.demandInRegion = demandWithin(region, *outcome.demand, cancelled);
    } else if (const std::optional<Service>& service = outcome.answers.back().service) {
        outcome.demandInRegion.reserve(service->trips.size());
        for (const Trip& trip : service->trips)
            outcome.demandInRegion.push_back(trip.demand);
    }
    for (const int index : outcome.demandInRegion)
        outcome.weight += (*outcome.demand)[static_cast<std::size_t>(index)].weight;
}

void dropDetail(Today& today) {
    today.service.loads = std::vector<Service::Load>();
    today.service.trips = std::vector<Trip>();
}

Today measureToday(const Service& after, const Inquiry& ask) {
    Cover cover;
    for (const Point position : ask.rules.existing)
        cover.sites.push_back({position, true});
    Today today;
    try {
        today.service =
            measureService(ask.study, cover, ask.input.maxDistance, Detail::Figures, ask.options.cancelled);
    } catch (const Error& error) {
        if (error.cause() != Error::Cause::BrokenRoads)
            throw;
        // None is on a piece of the roads with anything to serve.
        today.service.weight = today.service.unreachedWeight = after.weight;
        return today;
    }
    for (const Trip& trip : today.service.trips)
        if (trip.site >= 0)
            today.radius = std::max(today.radius.value_or(0), trip.cost);
    if (!today.radius) {
        Options options = ask.options;
        options.proveBound = false;
        options.progress = {};
        today.radius = assessSites(ask.study, ask.rules.existing, options).radius;
    }
    if (!ask.wanted.outline)
        dropDetail(today);
    return today;
}

void describeStudy(const Study& study, const OutputFrame& frame, const Wanted& wanted, Outcome& outcome) {
    const Scope& scope = study.scope();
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
    for (Stray& stray : wanted.has("strays") || wanted.outline ? study.strays() : std::vector<Stray>()) {
        if (wanted.has("strays"))
            outcome.strays.push_back({frame.line(stray.line), stray.length, stray.isLink});
        if (wanted.outline)
            outcome.strayLines.push_back(std::move(stray.line));
    }
}

} // namespace

double Answer::area() const {
    return std::accumulate(zoneAreas.begin(), zoneAreas.end(), 0.0);
}

void Outcome::dropReportShapes() {
    outline = {};
    strayLines = std::vector<Polyline>();
    for (Answer& answer : answers) {
        if (answer.today)
            dropDetail(*answer.today);
        if (!answer.service)
            continue;
        answer.service->beyond = {};
        answer.service->within = std::vector<ServedRoad>();
        answer.service->roads.resize(answer.served.size());
        answer.service->roads.shrink_to_fit();
        for (ServedRoad& road : answer.service->roads)
            road.line = Polyline();
    }
}

QStringList Outcome::warnings() const {
    return job.setting->warnings + geometryWarnings(repaired, withoutArea) +
           smallPartWarnings(smallParts, onGround()) + narrowHoleWarnings(narrowHoles);
}

Outcome solve(Job job, const Question& question, const Settings& settings, const Wanted& wanted,
              const Options& options) {
    Outcome outcome;
    outcome.job = std::move(job);
    RegionInput& input = outcome.job.region;
    const LayerSetting& setting = *outcome.job.setting;
    outcome.failure = input.problem;
    outcome.demand = setting.siteRules.demand;
    std::optional<Region> region;
    const auto attempt = [&](const auto& work) {
        try {
            work();
        } catch (...) {
            outcome.answers.clear();
            outcome.failure = describeFailure();
        }
    };
    attempt([&] {
        if (!input.shapes.empty() && (outcome.failure.isEmpty() || outcome.demand))
            region = trimmedRegion(outcome, settings, options.cancelled);
        input.shapes = {};
        if (outcome.failure.isEmpty()) {
            const Study study(makeScope(setting, region), options.cancelled);
            describeStudy(study, setting.output, wanted, outcome);
            const double searchShare = wanted.has("zones") || wanted.has("buffers") ? 0.7 : 0.95;
            Inquiry inquiry{study,
                            input,
                            setting.siteRules.rules,
                            partOf(options, 0, searchShare),
                            setting.output,
                            wanted,
                            settings.travel.margin,
                            settings.splitsLayer() || !setting.file.isEmpty(),
                            outcome.onGround()};
            std::vector<Cover> covers = question.findCovers(inquiry);
            const double each = (1 - searchShare) / static_cast<double>(covers.size());
            for (Cover& cover : covers) {
                const double from = searchShare + each * static_cast<double>(outcome.answers.size());
                inquiry.options = partOf(options, from, from + each);
                setting.siteRules.check(cover, settings);
                Answer& answer = outcome.answers.emplace_back(
                    drawAnswer(std::move(cover), inquiry, question.drawsLimit()));
                question.complete(answer, inquiry);
            }
            if (outcome.failed())
                return;
            Answer& last = outcome.answers.back();
            // A small island with people on it is no speck.
            if (region && !outcome.demand)
                last.specks = findSpecks(*region, last.cover, options.cancelled);
            last.notes << speckNotes(last.specks, outcome.onGround());
            if (last.service && last.cover.newSiteCount() > 0 && !inquiry.rules.existing.empty())
                last.today = measureToday(*last.service, inquiry);
        }
    });
    if (region && outcome.demand)
        attempt([&] { noteDemand(outcome, *region, options.cancelled); });
    input.shapes = {};
    return outcome;
}

} // namespace facilitycover::plugin
