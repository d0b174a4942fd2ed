#pragma once

#include "solving/job.h"

#include <QCoreApplication>

namespace facilitycover::plugin {

/// Keeps count of the regions in which each demand point lies, so that none is lost or counted twice unsaid.
class DemandLedger {
    Q_DECLARE_TR_FUNCTIONS(DemandLedger)

public:
    void add(const Outcome& outcome);
    /// Unless it saw all regions, it can only compare their weight with that of the demand.
    QStringList warnings(const Settings& settings, bool sawAllRegions, double weightInRegions) const;

private:
    std::vector<int> regions_; ///< for each feature of DEMAND, as far as any was in one
    bool hasRegions_ = false;
    double failedWeight_ = 0;
};

} // namespace facilitycover::plugin
