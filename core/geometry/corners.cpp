#include "geometry/corners.h"

namespace facilitycover {
namespace {

/// Building a cell and testing its vertices cost about as much as visiting this many tree nodes.
constexpr int workPerCell = 60;

} // namespace

double CornerFinder::find(const Positions& sites, const PointTree& tree, int site, double cap,
                          const ZoneDetail& detail, std::vector<Corner>& corners) {
    work_ += workPerCell;
    reach_ = 0;
    cap *= 1 + 1e-9; // a corner exactly at the cap must survive rounding
    cell_.build(region_->frame(), sites, tree, site, cap);
    if (cell_.isEmpty())
        return 0;
    Trail trail{sites[site], site, cap, detail, corners, detail.level};
    heights_.resize(std::max(heights_.size(), 4 * cell_.walls().size() * Shape::maxDepth));
    double* room = heights_.data();
    End start, end;
    measure(trail, region_->root().a, room, start);
    measure(trail, region_->root().b, room, end);
    follow(trail, region_->root(), start, end, room);
    const bool coastal = trail.coastal;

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

inline void CornerFinder::measure(const Trail& trail, int vertex, double*& room, End& end) const {
    const Vec3 at = region_->vertex(vertex);
    double highest = -infinity;
    end.heights = room;
    for (const Cell::Wall& wall : cell_.walls()) {
        const double height = wall.height(at);
        highest = std::max(highest, height);
        *room++ = height;
    }
    end.highest = highest;
    end.squared = squaredDistance(at, trail.centre);
}

/// Adds the node's chord where that will do.
inline bool CornerFinder::needsDetail(Trail& trail, const Shape::Node& node, const End& start,
                                      const End& end) {
    ++work_;
    if (std::min(start.highest, end.highest) > node.deviation) {
        for (std::size_t wall = 0; wall < cell_.walls().size(); ++wall) {
            if (std::min(start.heights[wall], end.heights[wall]) > node.deviation)
                return false;
        }
    }
    const ZoneDetail& detail = trail.detail;
    const double far = std::sqrt(std::max(start.squared, end.squared));
    if (far > trail.cap && cell_.isCapped() &&
        squaredDistanceToSegment(trail.centre, region_->vertex(node.a), region_->vertex(node.b)) >
            square(trail.cap + node.deviation))
        return false;
    if (far + node.deviation < detail.floor) {
        trail.coastal = true;
        return false;
    }
    if (node.group)
        return true;
    double slack = std::abs(trail.level - far);
    if (detail.level == 0) {
        const double reach = std::sqrt(start.squared);
        trail.level = std::max(trail.level, start.highest <= 0 && reach <= trail.cap ? reach : reach_);
        slack = trail.level - far;
    } else if (far > trail.level && std::max(start.highest, end.highest) > -node.deviation) {
        slack = 0; // the far end says nothing about where the stretch leaves the cell
    }
    if (!node.isLeaf() && node.deviation > detail.tolerance + detail.slope * std::max(0.0, slack))
        return true;
    trail.coastal = true;
    addChord(trail, node, start, end);
    return false;
}

void CornerFinder::follow(Trail& trail, const Shape::Node& node, const End& start, const End& end,
                          double* room) {
    if (!needsDetail(trail, node, start, end))
        return;
    const Shape::Node& left = region_->node(node.left);
    const Shape::Node& right = region_->node(node.right);
    // The halves of a stretch share their ends with it and with each other; the members of a group do not.
    End leftEnd;
    std::array<End, 3> others;
    measure(trail, left.b, room, leftEnd);
    if (node.group) {
        measure(trail, left.a, room, others[0]);
        measure(trail, right.a, room, others[1]);
        measure(trail, right.b, room, others[2]);
    }
    const End& leftStart = node.group ? others[0] : start;
    const End& rightStart = node.group ? others[1] : leftEnd;
    const End& rightEnd = node.group ? others[2] : end;
    const auto reachOf = [](const Shape::Node& half, const End& a, const End& b) {
        return std::sqrt(std::max(a.squared, b.squared)) + half.deviation;
    };
    const bool farthestFirst = trail.detail.level == 0 && trail.detail.slope > 0;
    const bool leftFirst =
        !farthestFirst || reachOf(left, leftStart, leftEnd) >= reachOf(right, rightStart, rightEnd);
    if (leftFirst)
        follow(trail, left, leftStart, leftEnd, room);
    follow(trail, right, rightStart, rightEnd, room);
    if (!leftFirst)
        follow(trail, left, leftStart, leftEnd, room);
}

void CornerFinder::addChord(Trail& trail, const Shape::Node& node, const End& first, const End& last) {
    double enters = 0;
    double leaves = 1;
    int from = -1;
    int into = -1;
    const bool isWithin = std::max(first.highest, last.highest) <= 0;
    for (std::size_t k = 0; !isWithin && k < cell_.walls().size(); ++k) {
        const Cell::Wall& wall = cell_.walls()[k];
        const double start = first.heights[k];
        const double end = last.heights[k];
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
        const Vec3 at = between(region_->vertex(node.a), region_->vertex(node.b), t);
        const double reach = distance(at, trail.centre);
        if (reach < trail.detail.floor || reach > trail.cap)
            return;
        trail.corners.push_back(
            {at, reach, trail.site, neighbour, -1, neighbour < 0 ? -1 : node.a, neighbour < 0 ? -1 : node.b});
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

Zones findZones(const Shape& region, const Positions& sites, double cap, const ZoneDetail& detail,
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
