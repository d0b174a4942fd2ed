#include "solving/demand_ledger.h"

#include <numeric>

namespace facilitycover::plugin {
namespace {

QString weightText(double weight) {
    return QLocale().toString(weight, 'g', 12);
}

} // namespace

void DemandLedger::add(const Outcome& outcome) {
    if (!outcome.demand)
        return;
    hasRegions_ = hasRegions_ || !outcome.demandInRegion.empty();
    failedWeight_ += outcome.failed() ? outcome.weight : 0;
    for (const int index : outcome.demandInRegion) {
        const std::size_t feature =
            outcome.job.setting->siteRules.demandFeatures->at(static_cast<std::size_t>(index));
        regions_.resize(std::max(regions_.size(), feature + 1));
        ++regions_[feature];
    }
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
    if (!sawAllRegions) {
        constexpr double rounding = 1e-9;
        const double all = std::accumulate(weights.begin(), weights.end(), 0.0);
        if (std::abs(all - weightInRegions) > rounding * all)
            sentences
                << tr("The regions hold a weight of %1, and DEMAND has %2. Demand that lies in no region is "
                      "left out, and demand that lies in several counts in each.")
                       .arg(weightText(weightInRegions), weightText(all));
        return sentences;
    }
    const auto warnOf = [&](const QString& text, const auto& isMeant) {
        qint64 points = 0;
        double weight = 0;
        for (std::size_t k = 0; hasRegions_ && k < weights.size(); ++k) {
            if (isMeant(k < regions_.size() ? regions_[k] : 0)) {
                ++points;
                weight += weights[k];
            }
        }
        if (points > 0)
            sentences << text.arg(points).arg(weights.size()).arg(weightText(weight));
    };
    warnOf(tr("Demand points left out, since they lie in no region: %L1 of %L2, with a weight of %3."),
           [](int regions) { return regions == 0; });
    warnOf(tr("Demand points that lie in several regions, or on a border between them, and count in each: "
              "%L1 of "
              "%L2, with a weight of %3."),
           [](int regions) { return regions > 1; });
    return sentences;
}

} // namespace facilitycover::plugin
