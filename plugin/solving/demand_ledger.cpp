#include "solving/demand_ledger.h"

#include <numeric>

namespace facilitycover::plugin {
namespace {

QString weightText(long double weight) {
    return QLocale().toString(static_cast<double>(weight), 'g', 12);
}

} // namespace

bool DemandLedger::Subset::add(std::size_t index, double pointWeight) {
    auto isKnown = pages[index / pageSize][index % pageSize];
    if (isKnown)
        return false;
    isKnown = true;
    ++points;
    weight += pointWeight;
    return true;
}

void DemandLedger::add(const Outcome& outcome) {
    const SiteRules& rules = outcome.job.setting->siteRules;
    if (!rules.demand)
        return;
    const std::vector<DemandPoint>& demand = *rules.demand;
    const std::vector<std::size_t>& sources = *rules.demandFeatures;
    // Each file of a folder reads its own part of a raster.
    if (rules.demandIsRaster && lastSetting_.lock() != outcome.job.setting) {
        lastSetting_ = outcome.job.setting;
        for (std::size_t k = 0; k < demand.size(); ++k)
            cellsRead_.add(sources[k], demand[k].weight);
    }
    failedWeight_ += outcome.failed() ? outcome.weight : 0;
    for (const int index : outcome.demandInRegion) {
        const auto k = static_cast<std::size_t>(index);
        if (!inRegions_.add(sources[k], demand[k].weight))
            inSeveral_.add(sources[k], demand[k].weight);
    }
}

QString DemandLedger::rasterTotal() const {
    if (cellsRead_.points == 0)
        return {};
    const QString read = tr("Cells with people read from DEMAND_RASTER: %L1, with a weight of %2.")
                             .arg(cellsRead_.points)
                             .arg(weightText(cellsRead_.weight));
    return inRegions_.points == 0 ? read
                                  : read + ' ' +
                                        tr("Only the part around the regions was read. In the regions: %L1, "
                                           "with a weight of %2.")
                                            .arg(inRegions_.points)
                                            .arg(weightText(inRegions_.weight));
}

QStringList DemandLedger::warnings(const Settings& settings, bool sawAllRegions,
                                   double weightInRegions) const {
    QStringList sentences;
    if (!settings.demand)
        return sentences;
    if (failedWeight_ > 0)
        sentences << tr("Demand in regions that failed, which counts as unreached and is not in ASSIGNED: a "
                        "weight of %1.")
                         .arg(weightText(failedWeight_));
    const std::vector<double>& weights = settings.demand->weights;
    const bool isRaster = settings.demand->raster != nullptr;
    const std::size_t points = isRaster ? cellsRead_.points : weights.size();
    const long double all =
        isRaster ? cellsRead_.weight : std::accumulate(weights.begin(), weights.end(), 0.0L);
    if (!sawAllRegions) {
        constexpr double rounding = 1e-9;
        if (!isRaster && std::abs(all - weightInRegions) > rounding * all)
            sentences
                << tr("The regions hold a weight of %1, and DEMAND has %2. Demand that lies in no region is "
                      "left out, and demand that lies in several counts in each.")
                       .arg(weightText(weightInRegions), weightText(all));
        return sentences;
    }
    if (inRegions_.points > 0 && inRegions_.points < points)
        sentences << (isRaster
                          ? tr("Cells left out, since their centres lie in no region: %L1 of the %L2 that "
                               "were read, with a weight of %3.")
                          : tr("Demand points left out, since they lie in no region: %L1 of %L2, with a "
                               "weight of %3."))
                         .arg(points - inRegions_.points)
                         .arg(points)
                         .arg(weightText(all - inRegions_.weight));
    if (inSeveral_.points > 0)
        sentences
            << tr("Demand points that lie in several regions, or on a border between them, and count in "
                  "each: %L1 of %L2, with a weight of %3.")
                   .arg(inSeveral_.points)
                   .arg(points)
                   .arg(weightText(inSeveral_.weight));
    return sentences;
}

} // namespace facilitycover::plugin
