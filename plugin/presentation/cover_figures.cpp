#include "presentation/cover_figures.h"

#include <algorithm>

namespace facilitycover {
namespace {

/// Each is of the demand that its service reaches.
double jointMean(double mean, const ServiceFigures& service, double otherMean, const ServiceFigures& other) {
    const double weight = service.reached() + other.reached();
    return weight > 0 ? (mean * service.reached() + otherMean * other.reached()) / weight : mean;
}

void addFigures(ServiceFigures& total, const ServiceFigures& more) {
    if (more.mean)
        total.mean = total.mean ? jointMean(*total.mean, total, *more.mean, more) : *more.mean;
    if (more.served)
        total.served = total.served.value_or(0) + *more.served;
    total.weight += more.weight;
    total.unreached += more.unreached;
}

/// Nothing changes in a region that gets no new site.
std::optional<TodayFigures> todayOf(const CoverFigures& region) {
    return region.newSites == 0 ? TodayFigures{*region.service, region.radius} : region.today;
}

void addRegion(CoverFigures& total, const CoverFigures& region) {
    if (!total.goalBound || !region.goalBound || region.goal != total.goal)
        total.goalBound.reset();
    else if (total.goal == Goal::Mean)
        total.goalBound = jointMean(*total.goalBound, *total.service, *region.goalBound, *region.service);
    else
        *total.goalBound += *region.goalBound;

    if (const std::optional<TodayFigures> today = todayOf(region); today && total.today) {
        addFigures(total.today->service, today->service);
        total.today->radius = std::max(total.today->radius, today->radius);
        total.today->nearer += today->nearer;
    } else {
        total.today.reset();
    }

    addFigures(*total.service, *region.service);
    total.newSites += region.newSites;
    total.besideExisting = total.besideExisting || region.besideExisting;
    total.radius = std::max(total.radius, region.radius);
    total.provedOptimal = total.provedOptimal && region.provedOptimal;
    if (total.maxDistance != region.maxDistance)
        total.maxDistance.reset();
}

} // namespace

std::optional<CoverFigures> totalOf(const std::vector<const CoverFigures*>& regions) {
    const auto addsUp = [&](const CoverFigures* region) {
        return region->service && region->unit() == regions.front()->unit() &&
               region->onGround == regions.front()->onGround;
    };
    if (regions.empty() || !std::all_of(regions.begin(), regions.end(), addsUp))
        return std::nullopt;
    CoverFigures total = *regions.front();
    total.today = todayOf(total);
    for (std::size_t k = 1; k < regions.size(); ++k)
        addRegion(total, *regions[k]);
    if (total.newSites == 0)
        total.today.reset();
    total.existingSites = 0; // one may serve several regions
    total.bound = 0;
    total.isTotal = true;
    if (total.service->served)
        total.coveredShare = *total.service->served / total.service->weight;
    return total;
}

} // namespace facilitycover
