#include "drawing/zone_sites.h"

#include "geometry/geodesy.h"

namespace facilitycover {
namespace {

/// As a share of the radius. It is half of what a drawn border may stray.
constexpr double negligibleShift = 5e-5;
/// In frame units. Where the parts of a region lie far apart, whole zones may be as small as the usual one.
constexpr double usualResolution = 1e-7;
constexpr double finestResolution = 1e-10;
constexpr double resolutionShare = 5e-4; ///< of the radius
constexpr std::size_t sitesPerBatch = 2000;

} // namespace

ZoneSites::ZoneSites(const RegionData& region, const Cover& cover) {
    const double radius = region.frame().toChord(cover.radius);
    resolution = radius > 0 ? std::clamp(resolutionShare * radius, finestResolution, usualResolution)
                            : usualResolution;
    Positions all;
    for (const Site& site : cover.sites)
        all.push_back(region.projection.toFrame(site.position));
    tree.build(all);
    std::vector<bool> repeated(all.size());
    for (int k = 0; k < sizeOf(all); ++k) {
        if (repeated[k])
            continue;
        tree.near(all[k], square(resolution),
                  [&](int other, const Vec3&, double) { repeated[other] = true; });
        positions.push_back(all[k]);
        sources.push_back(k);
    }
    if (positions.size() < all.size())
        tree.build(positions);

    // An even stretch moves no bisector. It grows as e^2/2 (sin lat - sin middle)^2, which bounds its slope,
    // and a slope moves a bisector by half of what the stretch changes on the way from the sites.
    stretch = region.stretchWithin(radius);
    const double slope = std::sqrt(2 * wgs84SquaredEccentricity * (stretch - 1));
    needCorrection = radius > 0 ? slope * region.frame().angle(radius) / 2 > negligibleShift : stretch > 1;
}

std::vector<std::vector<int>> ZoneSites::batches() const {
    std::vector<std::vector<int>> groups;
    // The tree is visited leaf by leaf.
    tree.near({}, infinity, [&](int site, const Vec3&, double) {
        if (groups.empty() || groups.back().size() == sitesPerBatch)
            groups.emplace_back();
        groups.back().push_back(site);
    });
    return groups;
}

} // namespace facilitycover
