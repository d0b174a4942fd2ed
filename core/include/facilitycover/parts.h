#pragma once

/// \file
/// A region's small separate parts, such as islets and exclaves, which can take sites from the rest.
///
///     if (const Specks specks = findSpecks(region, cover); specks.sites > 0)
///         cover = placeFacilities(withoutSmallParts(region, specks.minArea).region, 5);
///
/// Polygons that only the edge of the map divides, as the antimeridian does, or a sliver of rounding, are one
/// part. Areas are in square metres on the ground, and in square units in the plane. All functions throw
/// Error or Cancelled.

#include <facilitycover/cover.h>

namespace facilitycover {

struct SmallParts {
    int count = 0;
    double area = 0;  ///< of them all
    double share = 0; ///< of the whole region's area
};

struct TrimmedRegion {
    Region region;
    SmallParts leftOut;
};

/// Leaves out the parts that are smaller than `minArea`. The largest always stays.
TrimmedRegion withoutSmallParts(const Region& region, double minArea,
                                const std::function<bool()>& cancelled = {});

/// What specks cost a cover. A speck is a part with under a tenth of one site's share of the region, and
/// under a hundredth of it all.
struct Specks {
    int sites = 0; ///< new ones that serve nothing but specks
    /// A round value that leaves out those specks, and one that sets the radius. 0 if there are none.
    double minArea = 0;
    SmallParts leftOut = {}; ///< by that value
};

Specks findSpecks(const Region& region, const Cover& cover, const std::function<bool()>& cancelled = {});

/// Holes that are hard to see on a map, and from which Rules::setback keeps sites all the same.
struct NarrowHoles {
    int count = 0;
    Point example; ///< on the rim of one
};

/// Those that are narrower than `width` on average. Slivers of rounding are no holes.
NarrowHoles findNarrowHoles(const Region& region, double width, const std::function<bool()>& cancelled = {});

} // namespace facilitycover
