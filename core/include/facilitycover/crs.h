#pragma once

#include <facilitycover/types.h>

#include <memory>
#include <optional>
#include <string>

namespace facilitycover {

/// A coordinate reference system and its link to WGS 84. Slow to make, cheap to copy, safe to share between
/// threads: make one for a layer and give it to all of the layer's regions.
class Crs {
public:
    /// Takes whatever PROJ does: WKT, "EPSG:27700" or a PROJ string. Throws Error.
    explicit Crs(const std::string& definition);

    /// Empty where the position is outside the CRS's domain. Longitudes may come back beyond 180.
    std::optional<LonLat> toLonLat(Point point) const;
    std::optional<Point> fromLonLat(LonLat position) const;

    /// The x distance after which a geographic CRS repeats (360 degrees, 400 grads); 0 for any other.
    double fullTurn() const;
    const std::string& name() const;

private:
    struct Data;
    std::shared_ptr<Data> data_;
};

} // namespace facilitycover
