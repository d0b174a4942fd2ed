#pragma once

#include "region/figures.h"
#include "region/region_data.h"

#include <optional>

namespace facilitycover {

/// Two datum shifts that PROJ uses side by side differ by less than this many metres.
constexpr double datumJump = 1000;

/// The straight distance between two places in metres, to within half a percent.
double roughMetres(LonLat a, LonLat b);

/// The map that a CRS makes of the Earth, as a sheet to draw on. Use it from one thread.
///
/// What counts is the way from the sheet to the ground, since that is how a drawing will be measured.
class Sheet {
public:
    /// The sheet of the region's own CRS, or of `target`. The region must be on the ground, and outlive this.
    explicit Sheet(const RegionData& region, const std::optional<Crs>& target = {});

    /// The x distance after which the sheet repeats, as geographic and cylindrical ones do; otherwise 0.
    double period() const { return period_; }

    /// A point that stands for the position to within `tolerance` metres, unless a datum shift jumps there.
    /// Empty outside the CRS's domain.
    std::optional<Point> place(LonLat position, double tolerance = datumJump) const;
    /// Outside the CRS's domain this may be empty, or any position.
    std::optional<LonLat> ground(Point point) const;
    /// Empty outside the CRS's domain.
    std::optional<LonLat> trueGround(Point point) const;

    /// The part of the sheet that is drawn on: the whole Earth, as far as it fits, and all of the region.
    const Box& window() const;
    /// The typical length of a metre on a projected sheet.
    double unitsPerMetre() const;

private:
    void detectCylinder();
    void surveyProjection() const;
    Box regionBox() const;

    const RegionData& region_;
    Crs crs_;
    bool regionsOwn_ = true;
    double period_ = 0;
    double westEdge_ = 0; ///< of the sheet's usual turn
    // Found on demand, since most discs need neither.
    mutable std::optional<Box> window_;
    mutable Box earth_;
    mutable double unitsPerMetre_ = 0;
};

} // namespace facilitycover
