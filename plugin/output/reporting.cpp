#include "output/reporting.h"

namespace facilitycover::plugin {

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
        report.add(entry);
        entry.continues = true;
        entry.firstSiteId += static_cast<int>(answer.cover.sites.size());
    }
    return entry.firstSiteId;
}

} // namespace facilitycover::plugin
