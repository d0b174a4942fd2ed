#pragma once

#include "drawing/box_tree.h"
#include "region/sheet.h"

namespace facilitycover {

/// A region's map as any number of threads may read it: where its points lie, and where the region is.
class Chart {
public:
    /// The region must outlive this.
    explicit Chart(const RegionData& region);

    /// The x distance after which the map repeats; otherwise 0.
    double period() const { return sheet_ ? sheet_->period() : 0; }

    /// In the frame. For a point outside the CRS's domain, the last place on the way there from the region.
    Vec3 at(Point point) const;

    enum class Side { Inside, Outside, Both };
    /// Where a box lies with respect to the region.
    Side sideOf(const Box& box) const;

private:
    using Edge = std::array<Point, 2>;

    const RegionData& region_;
    std::optional<Sheet> sheet_; ///< only asked for ground(), which fills no cache
    std::vector<Edge> edges_;
    BoxTree tree_;
};

} // namespace facilitycover
