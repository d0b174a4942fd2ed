#pragma once

#include <facilitycover/bent_edge.h>
#include <facilitycover/box.h>

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace facilitycover {

struct GroundData;

/// Allowed and excluded ground that has been read, repaired and united once, for many regions. Each gets the
/// same cover as with Rules::allowed and Rules::excluded. Immutable, cheap to copy and safe to share between
/// threads.
///
///     Rules rules;
///     rules.prepared = PreparedGround(roads, lakes);
///     for (const Region& region : regions)
///         covers.push_back(placeFacilities(region, 5, rules));
class PreparedGround {
public:
    /// The first two arguments mean what they do in Rules. `bends` is for polygons that were reprojected.
    /// Throws Error or Cancelled.
    PreparedGround(const std::optional<std::vector<Wkb>>& allowed, const std::vector<Wkb>& excluded,
                   const std::function<bool()>& cancelled = {}, Bends bends = {});

    /// What lies in a box, for a picture: rings are cut off there, and may not be valid.
    struct Excerpt {
        using Lines = std::vector<std::vector<Point>>;
        Lines allowedRings;
        Lines allowedLines;
        std::vector<Point> allowedPoints;
        Lines excludedRings;
    };
    /// `period` is how far east the map repeats, or 0. Throws Error.
    Excerpt within(const Box& box, double period = 0) const;

    /// For the library's own use.
    explicit PreparedGround(std::shared_ptr<const GroundData> data) : data_(std::move(data)) {}
    const GroundData& data() const { return *data_; }

private:
    std::shared_ptr<const GroundData> data_;
};

} // namespace facilitycover
