#pragma once

#include "solving/job.h"

#include <QCoreApplication>

#include <bitset>
#include <unordered_map>

namespace facilitycover::plugin {

/// Keeps count of the regions in which each demand point lies, so that none is lost or counted twice unsaid.
class DemandLedger {
    Q_DECLARE_TR_FUNCTIONS(DemandLedger)

public:
    void add(const Outcome& outcome);
    /// How much of a raster was read, and how much of that is in the regions. Empty for other demand.
    QString rasterTotal() const;
    /// Unless it saw all regions, it can only compare their weight with that of the demand.
    QStringList warnings(const Settings& settings, bool sawAllRegions, double weightInRegions) const;

private:
    /// Some of the demand. It takes little room however large the indices of a raster's cells are.
    struct Subset {
        static constexpr std::size_t pageSize = 1024;

        /// Returns whether the point is new to it.
        bool add(std::size_t index, double pointWeight);

        std::unordered_map<std::size_t, std::bitset<pageSize>> pages;
        std::size_t points = 0;
        long double weight = 0; ///< finer than what is printed of the difference of two
    };

    std::weak_ptr<const LayerSetting> lastSetting_;
    Subset cellsRead_;
    Subset inRegions_;
    Subset inSeveral_;
    double failedWeight_ = 0;
};

} // namespace facilitycover::plugin
