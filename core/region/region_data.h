#pragma once

#include "geometry/shape.h"
#include "region/projection.h"

#include <memory>
#include <mutex>

namespace facilitycover {

struct Seams;

/// What a Region holds.
struct RegionData {
    Wkb wkb;
    std::optional<Crs> crs; ///< as it was given
    Projection projection;
    Shape shape; ///< the region in the frame
    int repairedInputs = 0;
    int skippedInputs = 0;

    /// What is slow to find, and few runs need.
    struct Kept {
        std::mutex mutex;
        std::shared_ptr<const Seams> seams; ///< see seamsOf()
    };
    std::unique_ptr<Kept> kept = std::make_unique<Kept>();

    const Frame& frame() const { return projection.frame(); }

    /// The most by which the frame overstates a distance, as a ratio of at least 1, along any path that stays
    /// within `chord` of the region. The frame never understates one.
    double stretchWithin(double chord) const;
};

} // namespace facilitycover
