#pragma once

#include <facilitycover/types.h>

#include <memory>
#include <optional>
#include <string>

namespace facilitycover {

struct CrsData;
class Operation;

/// A coordinate reference system and its link to WGS 84. Slow to make, cheap to copy, safe to share between
/// threads: make one for a layer and give it to all of the layer's regions.
class Crs {
public:
    /// Takes whatever PROJ does: WKT, "EPSG:27700" or a PROJ string. Throws Error.
    explicit Crs(const std::string& definition);

    /// Empty where the position is outside the CRS's domain. Longitudes may come back beyond 180.
    /// Each point gets the best datum shift for its own place, so two neighbours may be torn apart. To move a
    /// shape, use a Transformation.
    std::optional<LonLat> toLonLat(Point point) const;
    std::optional<Point> fromLonLat(LonLat position) const;

    /// The x distance after which a geographic CRS repeats (360 degrees, 400 grads); 0 for any other.
    double fullTurn() const;
    /// How many of its units make a metre by their definition; for angles, along a meridian.
    double unitsPerMetre() const;
    const std::string& name() const;

    /// For the library's own use: its data, and a copy that has one link to WGS 84 for all points.
    const CrsData& data() const { return *data_; }
    Crs linkedBy(std::shared_ptr<const Operation> link) const {
        Crs copy = *this;
        copy.fixed_ = std::move(link);
        return copy;
    }

private:
    std::shared_ptr<const CrsData> data_;
    std::shared_ptr<const Operation> fixed_;
};

/// The distance between two nearby points, in units of y. With the `fullTurn` of a geographic CRS, x wraps
/// around and shrinks towards the poles.
double offsetBetween(Point from, Point to, double fullTurn);

} // namespace facilitycover
