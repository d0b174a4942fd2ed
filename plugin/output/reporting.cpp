#include "output/reporting.h"

#include "solving/question.h"

namespace facilitycover::plugin {
namespace {

void describeService(ReportEntry& entry, const Outcome& outcome, const Service& service, bool isShown) {
    const Weights weights = Weights::of(service, entry.maxDistance.has_value());
    entry.service = {outcome.job.setting->roads.has_value(),
                     outcome.subject() == Subject::Demand,
                     outcome.unit() == Unit::Minutes,
                     weights.all,
                     weights.unreached,
                     weights.served,
                     weights.mean};
    entry.loads.clear();
    for (const Service::Load& load : service.loads)
        entry.loads.push_back(load.weight);
    if (isShown)
        entry.serviceSketch =
            sketchService(service, outcome.demand.get(), entry.maxDistance, entry.crs, entry.shape);
}

} // namespace

int addToReport(Report& report, const Outcome& outcome, int firstSiteId) {
    ReportEntry entry;
    entry.region = outcome.job.region.label;
    entry.file = outcome.job.setting->file;
    entry.failed = outcome.failed();
    entry.message = outcome.failure;
    entry.shape = outcome.outline;
    entry.crs = outcome.job.setting->ground;
    entry.maxDistance = outcome.job.region.maxDistance;
    entry.firstSiteId = firstSiteId;
    if (entry.failed)
        report.add(entry);
    for (const Answer& answer : outcome.answers) {
        entry.message = answer.notes.join(' ');
        entry.cover = answer.cover;
        entry.positions = answer.positions;
        entry.zoneAreas = answer.zoneAreas;
        entry.gaps = answer.gaps;
        if (answer.service)
            describeService(entry, outcome, *answer.service, &answer == &outcome.answers.back());
        report.add(entry);
        entry.continues = true;
        entry.firstSiteId += static_cast<int>(answer.cover.sites.size());
    }
    return entry.firstSiteId;
}

} // namespace facilitycover::plugin
