#include "geometry/corners.h"

namespace facilitycover {
namespace {

/// Building a cell and testing its vertices cost about as much as visiting this many tree nodes.
constexpr int workPerCell = 60;

} // namespace

double CornerFinder::find(const Positions& sites, const PointTree& tree, int site, double cap,
                          const Detail& detail, std::vector<Corner>& corners) {
    work_ += workPerCell;
    reach_ = 0;
    cap *= 1 + 1e-9; // a corner exactly at the cap must survive rounding
    cell_.build(region_->frame(), sites, tree, site, cap);
    if (cell_.isEmpty())
        return 0;
    const bool coastal = followOutline(sites[site], site, cap, detail, corners);

    // A cell that the outline does not enter is all land or all water.
    const bool allLand = !coastal && region_->contains(sites[site]);
    for (const Cell::Vertex& vertex : cell_.vertices()) {
        if (vertex.distance >= detail.floor && (coastal ? region_->contains(vertex.at) : allLand)) {
            corners.push_back({vertex.at, vertex.distance, site, vertex.second, vertex.third});
            reach_ = std::max(reach_, vertex.distance);
        }
    }
    return reach_;
}

/// Returns whether the outline may enter the cell.
bool CornerFinder::followOutline(const Vec3& centre, int site, double cap, const Detail& detail,
                                 std::vector<Corner>& corners) {
    bool coastal = false;
    double level = detail.level;
    const auto farEnd = [&](const Shape::Node& node) {
        return std::sqrt(std::max(squaredDistance(region_->vertex(node.a), centre),
                                  squaredDistance(region_->vertex(node.b), centre)));
    };
    const auto enter = [&](const Shape::Node& node) {
        ++work_;
        const Vec3& a = region_->vertex(node.a);
        const Vec3& b = region_->vertex(node.b);
        double startHeight = -infinity;
        double endHeight = -infinity;
        for (const Cell::Wall& wall : cell_.walls()) {
            const double start = wall.height(a);
            const double end = wall.height(b);
            if (std::min(start, end) > node.deviation)
                return false;
            startHeight = std::max(startHeight, start);
            endHeight = std::max(endHeight, end);
        }
        const double far = farEnd(node);
        if (far > cap && cell_.isCapped() &&
            squaredDistanceToSegment(centre, a, b) > square(cap + node.deviation))
            return false;
        if (far + node.deviation < detail.floor) {
            coastal = true;
            return false;
        }
        if (node.group)
            return true;
        double slack = std::abs(level - far);
        if (detail.level == 0) {
            const double start = distance(a, centre);
            level = std::max(level, startHeight <= 0 && start <= cap ? start : reach_);
            slack = level - far;
        } else if (far > level && std::max(startHeight, endHeight) > -node.deviation) {
            slack = 0; // the far end says nothing about where the stretch leaves the cell
        }
        if (!node.isLeaf() && node.deviation > detail.tolerance + detail.slope * std::max(0.0, slack))
            return true;
        coastal = true;
        addChord(centre, site, node, cap, detail.floor, corners);
        return false;
    };
    if (detail.level == 0 && detail.slope > 0) {
        region_->walk(enter, [&](const Shape::Node& left, const Shape::Node& right) {
            return farEnd(left) + left.deviation >= farEnd(right) + right.deviation;
        });
    } else {
        region_->walk(enter);
    }
    return coastal;
}

void CornerFinder::addChord(const Vec3& centre, int site, const Shape::Node& node, double cap, double floor,
                            std::vector<Corner>& corners) {
    const Vec3& a = region_->vertex(node.a);
    const Vec3& b = region_->vertex(node.b);
    double enters = 0;
    double leaves = 1;
    int from = -1;
    int into = -1;
    for (const Cell::Wall& wall : cell_.walls()) {
        const double start = wall.height(a);
        const double end = wall.height(b);
        if (start > 0 && end > 0)
            return;
        if (start <= 0 && end <= 0)
            continue;
        const double t = start / (start - end);
        if (start > 0 && t >= enters) {
            enters = t;
            from = wall.neighbour;
        } else if (end > 0 && t <= leaves) {
            leaves = t;
            into = wall.neighbour;
        }
    }
    if (enters > leaves)
        return;
    const auto add = [&](double t, int neighbour) {
        const Vec3 at = between(a, b, t);
        const double reach = distance(at, centre);
        if (reach < floor || reach > cap)
            return;
        corners.push_back(
            {at, reach, site, neighbour, -1, neighbour < 0 ? -1 : node.a, neighbour < 0 ? -1 : node.b});
        reach_ = std::max(reach_, reach);
    };
    add(enters, from);
    if (into >= 0) // otherwise the end is the start of the next chord
        add(leaves, into);
}

const Corner& Zones::worst() const {
    return *std::max_element(corners.begin(), corners.end(),
                             [](const Corner& a, const Corner& b) { return a.distance < b.distance; });
}

Positions Zones::pointsOf(int site) const {
    Positions points;
    points.reserve(starts[site + 1] - starts[site]);
    for (int k = starts[site]; k < starts[site + 1]; ++k)
        points.push_back(corners[k].at);
    return points;
}

double safeCap(const Shape& region, const Positions& sites) {
    double nearest = infinity;
    for (const Vec3& site : sites)
        nearest = std::min(nearest, distance(site, region.vertex(0)));
    return nearest + region.span();
}

Zones findZones(const Shape& region, const Positions& sites, double cap, const Detail& detail,
                const std::function<void()>& poll) {
    const PointTree tree(sites);
    CornerFinder finder(region);
    Zones zones;
    for (int site = 0; site < sizeOf(sites); ++site) {
        if (poll && site % 256 == 0)
            poll();
        zones.starts.push_back(sizeOf(zones.corners));
        zones.reaches.push_back(finder.find(sites, tree, site, cap, detail, zones.corners));
        zones.radius = std::max(zones.radius, zones.reaches.back());
    }
    zones.starts.push_back(sizeOf(zones.corners));
    return zones;
}

} // namespace facilitycover
