#include "proof/witnesses.h"

#include "problem/lattice.h"
#include "region/trace.h"

#include <iterator>
#include <unordered_set>

namespace facilitycover {
namespace {

/// Bounds the memory, and the time between two looks at the clock.
constexpr int maxOnOutline = 1'000'000;

bool isSurelyInside(const Shape& region, const Vec3& p) {
    return region.contains(p) && !isNearOutline(region, p, 0);
}

} // namespace

double tracingError(const Frame& frame, double norm) {
    // Tracing checks only the middle of each piece. In the plane there is nothing but rounding.
    return frame.isPlane() ? 1e-12 * std::max(1.0, norm) : 2 * traceTolerance * std::max(1.0, square(norm));
}

double sideDoubt(const Frame& frame, const Vec3& p) {
    return 25 * tracingError(frame, norm(p));
}

Vec3 witnessNear(const Shape& region, const Vec3& p) {
    const Vec3 at = region.frame().toSurface(p);
    return isSurelyInside(region, at) ? at : region.frame().toSurface(region.nearest(at).at);
}

bool isNearOutline(const Shape& shape, const Vec3& p, double reach) {
    return shape.nearest(p, reach + sideDoubt(shape.frame(), p)).distance < infinity;
}

Positions sampleOutline(const Shape& region, double spacing, Allowance& allowance) {
    Positions points;
    const Frame& frame = region.frame();
    const double tolerance = spacing / 10;
    // The strip tree yields headlands first, and a later point very near to one is left out.
    std::unordered_set<std::uint64_t> cells;
    const auto offer = [&](const Vec3& p) {
        std::uint64_t cell = 0;
        for (const double coordinate : {p.x, p.y, p.z})
            cell =
                Random(cell ^ static_cast<std::uint64_t>(std::llround(coordinate / (2 * tolerance)))).next();
        if (cells.insert(cell).second)
            points.push_back(frame.toSurface(p));
        allowance.spend(0.1);
    };
    const auto isOver = [&] { return allowance.isSpent() || sizeOf(points) >= maxOnOutline; };
    region.walk([&](const Shape::Node& node) {
        if (isOver())
            return false;
        if (node.group)
            return true;
        const Vec3& a = region.vertex(node.a);
        const Vec3& b = region.vertex(node.b);
        offer(b);
        const double pieces = std::ceil(2 * distance(a, b) / spacing);
        for (int k = 1; node.isLeaf() && k < pieces && !isOver(); ++k)
            offer(between(a, b, k / pieces));
        return node.deviation > tolerance || pieces > 1;
    });
    return points;
}

Samples sampleRegion(const Shape& region, double spacing, Random& random, Allowance& allowance) {
    Samples samples{sampleOutline(region, spacing, allowance)};
    samples.onOutline = sizeOf(samples.points);
    if (allowance.isSpent() || samples.onOutline >= maxOnOutline)
        return samples;
    for (const Vec3& p : Lattice(region, 0, random).points(spacing)) {
        if (allowance.isSpent())
            break;
        if (isSurelyInside(region, p))
            samples.points.push_back(p);
        allowance.spend(1);
    }
    return samples;
}

Zones surveyZones(const Shape& region, const Positions& sites, double tolerance, Allowance& allowance) {
    Zones zones =
        findZones(region, sites, safeCap(region, sites), ZoneDetail::reaches(tolerance), allowance.run());
    allowance.spend(2.0 * sizeOf(sites) + 0.25 * sizeOf(zones.corners));
    return zones;
}

Positions missedCorners(const Zones& zones, double radius) {
    const double floor = radius + 0.1 * std::max(0.0, zones.radius - radius);
    std::vector<Corner> corners;
    std::copy_if(zones.corners.begin(), zones.corners.end(), std::back_inserter(corners),
                 [&](const Corner& corner) { return corner.distance > floor; });
    std::stable_sort(corners.begin(), corners.end(),
                     [](const Corner& a, const Corner& b) { return a.distance > b.distance; });
    Positions missed;
    std::vector<char> served(zones.reaches.size());
    for (const Corner& corner : corners) {
        if (served[corner.site] != 0)
            continue;
        missed.push_back(corner.at);
        for (const int site : {corner.site, corner.second, corner.third}) {
            if (site >= 0)
                served[site] = 1;
        }
    }
    return missed;
}

Positions beyondExisting(const Problem& problem, const Positions& witnesses, double radius) {
    const PointTree existing(problem.existing);
    Positions beyond;
    for (const Vec3& witness : witnesses) {
        if (existing.nearest(witness).distance > radius)
            beyond.push_back(witness);
    }
    return beyond;
}

} // namespace facilitycover
