#pragma once

#include <facilitycover/crs.h>
#include <facilitycover/types.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace facilitycover {

struct RegionData;

/// The ground to be covered: the union of some polygons, holes and islands included. Edges are straight in
/// the polygons' own coordinates. Immutable, cheap to copy and safe to share between threads.
///
/// Each input may be a polygon, a multipolygon or a collection. Invalid ones are repaired, and those with no
/// area are skipped. Both factories throw Error or Cancelled.
class Region {
public:
    /// Distances are WGS 84 geodesics, in metres. No datum shift tears the region, or changes a length from
    /// that on the CRS's own ellipsoid by as much as 1e-4.
    static Region onGround(const std::vector<Wkb>& polygons, const Crs& crs,
                           const std::function<bool()>& cancelled = {});
    /// Distances are straight lines, in the polygons' own units.
    static Region inPlane(const std::vector<Wkb>& polygons, const std::function<bool()>& cancelled = {});

    /// Empty for a region in the plane.
    const std::optional<Crs>& crs() const;
    /// The valid union, as a multipolygon.
    const Wkb& wkb() const;
    /// Names the metric frame of the search, for a log.
    std::string frameName() const;

    int repairedInputs() const;
    int skippedInputs() const;

    /// For the library's own use.
    const RegionData& data() const { return *data_; }

private:
    explicit Region(std::shared_ptr<const RegionData> data) : data_(std::move(data)) {}
    std::shared_ptr<const RegionData> data_;
};

} // namespace facilitycover
