#include <facilitycover/parts.h>

#include "base/cancellation.h"
#include "drawing/area.h"
#include "drawing/box_tree.h"
#include "geometry/point_tree.h"
#include "measure/measure.h"
#include "region/seams.h"

#include <numeric>

namespace facilitycover {
namespace {

constexpr double speckOfSite = 0.1;
constexpr double speckOfRegion = 0.01;
/// A ratio that the frame's distortion of areas stays well within.
constexpr double roughness = 1.25;
/// A part of just the least area stays, however its sum was rounded.
constexpr double sameArea = 1e-9;

/// A region's polygons, each with the area of the whole part that it belongs to.
class Parts {
public:
    explicit Parts(const RegionData& region)
        : region_(region), geometry_(geos::read(region.wkb)),
          polygons_(geos::members(geometry_.get(), GEOS_POLYGON)) {
        for (int k = 0; k < sizeOf(polygons_); ++k)
            polygonOfRing_.insert(polygonOfRing_.end(),
                                  1 + GEOSGetNumInteriorRings_r(geos::context(), polygons_[k]), k);
    }

    const std::vector<const GEOSGeometry*>& polygons() const { return polygons_; }
    int polygonOf(const Chain& ring) const { return polygonOfRing_[&ring - region_.shape.chains().data()]; }
    int polygonNearest(Point point) const {
        return polygonOf(region_.shape.chainOf(region_.shape.nearest(region_.projection.toFrame(point)).a));
    }

    /// For each polygon alone, in squared frame units. Those that span much of the globe come out too small.
    std::vector<double> roughAreas() const {
        std::vector<double> areas(polygons_.size());
        for (const Chain& ring : region_.shape.chains())
            areas[polygonOf(ring)] += enclosedArea(region_.shape, ring);
        return areas;
    }

    /// What follows needs this first.
    void measure(const std::function<bool()>& cancelled) {
        leaders_.resize(polygons_.size());
        std::iota(leaders_.begin(), leaders_.end(), 0);
        std::vector<Box> boxes(polygons_.size());
        std::transform(polygons_.begin(), polygons_.end(), boxes.begin(),
                       [](auto* polygon) { return boxOf(polygon); });
        const BoxTree tree(boxes);
        for (const Seams::Join& join : seamsOf(region_, cancelled).joins) {
            const int one = leaderOf(polygonOfRing_[join.ring]),
                      other = leaderOf(polygonHolding(join.beyond, tree));
            leaders_[std::max(one, other)] = std::min(one, other);
        }
        const AreaMeter meter(region_, cancelled);
        areas_.assign(polygons_.size(), 0);
        for (int k = 0; k < sizeOf(polygons_); ++k)
            areas_[leaderOf(k)] += meter.areaOf(polygons_[k]);
        largest_ = static_cast<int>(std::max_element(areas_.begin(), areas_.end()) - areas_.begin());
    }
    double areaOf(int polygon) const { return areas_[leaderOf(polygon)]; }
    double wholeArea() const { return std::accumulate(areas_.begin(), areas_.end(), 0.0); }
    bool isUnder(double minArea, int polygon) const {
        return leaderOf(polygon) != largest_ && areaOf(polygon) < minArea * (1 - sameArea);
    }
    SmallParts under(double minArea) const {
        SmallParts small;
        for (int k = 0; k < sizeOf(polygons_); ++k) {
            if (leaders_[k] == k && isUnder(minArea, k)) {
                ++small.count;
                small.area += areas_[k];
            }
        }
        small.share = small.area / wholeArea();
        return small;
    }

private:
    int leaderOf(int polygon) const {
        while (leaders_[polygon] != polygon)
            polygon = leaders_[polygon];
        return polygon;
    }

    /// Of a point just past a seam, where the nearest edge on the ground may be that of either side.
    int polygonHolding(Point point, const BoxTree& boxes) {
        prepared_.resize(polygons_.size());
        int holder = -1;
        boxes.meeting({point, point}, [&](int k) {
            if (!prepared_[k])
                prepared_[k] = geos::prepare(polygons_[k]);
            holder = geos::intersects(prepared_[k], point) ? k : holder;
        });
        return holder >= 0 ? holder : polygonNearest(point);
    }

    const RegionData& region_;
    geos::Geometry geometry_;
    std::vector<const GEOSGeometry*> polygons_;
    std::vector<geos::Prepared> prepared_;
    std::vector<int> polygonOfRing_;
    std::vector<int> leaders_;
    std::vector<double> areas_; ///< at each part's leader
    int largest_ = 0;
};

/// For each site, the area of the largest part that it stands on or that has a vertex nearest to it.
std::vector<double> largestServed(const RegionData& region, const Parts& parts, const Cover& cover,
                                  const std::function<bool()>& cancelled) {
    Positions positions;
    std::vector<double> largest;
    for (const Site& site : cover.sites) {
        positions.push_back(region.projection.toFrame(site.position));
        largest.push_back(parts.areaOf(parts.polygonNearest(site.position)));
    }
    const PointTree sites(positions);
    for (const Chain& ring : region.shape.chains()) {
        checkCancelled(cancelled);
        const double area = parts.areaOf(parts.polygonOf(ring));
        for (int k = ring.first; k < ring.last; ++k) {
            double& served = largest[sites.nearest(region.shape.vertex(k)).index];
            served = std::max(served, area);
        }
    }
    return largest;
}

/// The next number of two digits.
double roundAbove(double area) {
    const double step = std::pow(10, std::floor(std::log10(area)) - 1);
    return (std::floor(area * (1 + 1e-6) / step) + 1) * step;
}

} // namespace

TrimmedRegion withoutSmallParts(const Region& region, double minArea,
                                const std::function<bool()>& cancelled) {
    if (!(minArea >= 0))
        throw Error(Error::Cause::BadArgument,
                    "The least area of a part must be a number that is 0 or greater.");
    if (minArea == 0)
        return {region, {}};
    Parts parts(region.data());
    parts.measure(cancelled);
    const SmallParts leftOut = parts.under(minArea);
    if (leftOut.count == 0)
        return {region, {}};
    std::vector<geos::Geometry> kept;
    for (int k = 0; k < sizeOf(parts.polygons()); ++k) {
        if (!parts.isUnder(minArea, k))
            kept.push_back(geos::clone(parts.polygons()[k]));
    }
    const Wkb wkb = geos::write(multipolygonOf(std::move(kept)).get());
    const std::optional<Crs>& crs = region.crs();
    return {crs ? Region::onGround({wkb}, *crs, cancelled) : Region::inPlane({wkb}, cancelled), leftOut};
}

NarrowHoles findNarrowHoles(const Region& region, double width, const std::function<bool()>& cancelled) {
    const RegionData& data = region.data();
    const Shape& shape = data.shape;
    if (shape.chains().size() == 1)
        return {};
    std::vector<bool> hasEdge(shape.chains().size());
    for (const int ring : seamsOf(data, cancelled).ringsOfEdges)
        hasEdge[ring] = true;
    NarrowHoles holes;
    for (std::size_t k = 0; k < hasEdge.size(); ++k) {
        const Chain& ring = shape.chains()[k];
        const double area = enclosedArea(shape, ring);
        double perimeter = 0;
        for (int v = ring.first; v < ring.last; ++v)
            perimeter += distance(shape.vertex(v), shape.vertex(v + 1));
        if (hasEdge[k] && area < 0 && -2 * area / perimeter < data.frame().toChord(width) &&
            ++holes.count == 1)
            holes.example = shape.source(ring.first);
    }
    return holes;
}

Specks findSpecks(const Region& region, const Cover& cover, const std::function<bool()>& cancelled) {
    if (region.data().shape.chains().size() == 1 || cover.sites.empty())
        return {};
    Parts parts(region.data());
    const double share = std::min(speckOfRegion, speckOfSite / sizeOf(cover.sites));
    // Most covers keep to large polygons, and need neither seams nor true areas.
    const std::vector<double> rough = parts.roughAreas();
    const auto mayBeOnSpeck = [&](Point point) {
        return rough[parts.polygonNearest(point)] < roughness * share * region.data().shape.area();
    };
    if (!(cover.remotePartSetsRadius && mayBeOnSpeck(cover.worst)) &&
        std::none_of(cover.sites.begin(), cover.sites.end(),
                     [&](const Site& site) { return !site.existing && mayBeOnSpeck(site.position); }))
        return {};
    parts.measure(cancelled);
    const double speck = parts.wholeArea() * share;
    const std::vector<double> served = largestServed(region.data(), parts, cover, cancelled);
    Specks specks;
    double largest = 0;
    for (int k = 0; k < sizeOf(served); ++k) {
        if (!cover.sites[k].existing && served[k] < speck) {
            ++specks.sites;
            largest = std::max(largest, served[k]);
        }
    }
    if (const double area = parts.areaOf(parts.polygonNearest(cover.worst));
        cover.remotePartSetsRadius && area < speck)
        largest = std::max(largest, area);
    if (largest > 0) {
        specks.minArea = roundAbove(largest);
        specks.leftOut = parts.under(specks.minArea);
    }
    return specks;
}

} // namespace facilitycover
