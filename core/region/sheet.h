#pragma once

#include "region/figures.h"
#include "region/region_data.h"

#include <facilitycover/transformation.h>

#include <optional>

namespace facilitycover {

/// In metres. A greater difference is a tear or a fold of a projection, and a smaller one its loss of digits.
constexpr double leastTear = 1000;

/// The straight distance between two places in metres, to within half a percent.
double roughMetres(LonLat a, LonLat b);

/// The map that a CRS makes of the Earth, as a sheet to draw on. Only place() and ground() may be called from
/// several threads at once.
///
/// What counts is the way from the sheet to the ground, since that is how a drawing will be measured.
class Sheet {
public:
    /// The sheet of the region's own CRS. The region must be on the ground, and outlive this.
    explicit Sheet(const RegionData& region);
    /// The sheet of another CRS, which lies on the ground in a way of its own.
    Sheet(const RegionData& region, const Transformation& toTarget);

    /// The x distance after which the sheet repeats, as geographic and cylindrical ones do; otherwise 0.
    double period() const { return period_; }

    /// Depends on the position alone, so lines that meet on the ground meet on the sheet. Empty outside the
    /// CRS's domain.
    std::optional<Point> place(LonLat position) const;
    /// Outside the CRS's domain this may be empty, or any position.
    std::optional<LonLat> ground(Point point) const;
    /// Empty outside the CRS's domain.
    std::optional<LonLat> trueGround(Point point) const;

    /// The part of the sheet that is drawn on: the whole Earth, as far as it fits, and all of the region.
    const Box& window() const;
    /// The typical length of a metre on a projected sheet.
    double typicalMetre() const;

private:
    void findPeriod();
    void surveyProjection() const;

    Box regionBox_;
    Crs crs_;
    bool regionsOwn_ = true;
    double period_ = 0;
    double westEdge_ = 0; ///< of the sheet's usual turn
    // Found on demand, since most discs need neither.
    mutable std::optional<Box> window_;
    mutable Box earth_;
    mutable double typicalMetre_ = 0;
};

} // namespace facilitycover
