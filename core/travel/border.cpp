#include "travel/border.h"

namespace facilitycover {
namespace {

Vec3 flat(Point point) {
    return {point.x, point.y, 0};
}

} // namespace

Border::Border(const GEOSGeometry* polygons, double period, double hair)
    : prepared_(geos::prepare(polygons)), period_(period), hair_(hair), box_(boxOf(polygons).grown(hair)) {
    std::vector<int> edges;
    for (const Line& ring : geos::orientedRings(polygons)) {
        for (const Point point : ring) {
            edges.push_back(sizeOf(vertices_));
            vertices_.push_back(flat(point));
        }
        edges.pop_back();
    }
    tree_ = SegmentTree(std::move(edges), [&](int k) { return std::pair(vertices_[k], vertices_[k + 1]); });
}

std::vector<double> Border::shiftsFor(const Box& box) const {
    std::vector<double> shifts;
    for (const double shift : {0.0, -period_, period_}) {
        if (box_.meets(box.shifted(shift)))
            shifts.push_back(shift);
        if (period_ == 0)
            break;
    }
    return shifts;
}

bool Border::holds(Point point) const {
    if (point.y < box_.low.y || point.y > box_.high.y)
        return false; // most points of a large layer
    for (const double shift : shiftsFor({point, point})) {
        const Point moved{point.x + shift, point.y};
        bool inside = geos::intersects(prepared_, moved);
        const Vec3 at = flat(moved);
        tree_.near({at, at}, inside ? -1 : square(hair_), [&](int k) {
            inside = inside || squaredDistanceToSegment(at, vertices_[k], vertices_[k + 1]) <= square(hair_);
        });
        if (inside)
            return true;
    }
    return false;
}

bool Border::addCuts(Point start, Point end, std::vector<double>& cuts) const {
    const Vec3 a = flat(start), b = flat(end), along = unit(b - a);
    const double length = distance(a, b);
    bool near = false;
    tree_.near(boxAround(a, b), square(hair_), [&](int k) {
        const Vec3 p = vertices_[k] - a, q = vertices_[k + 1] - a;
        const double pOff = cross(along, p).z, qOff = cross(along, q).z;
        const auto cutAt = [&](double where) {
            near = near || (where >= -hair_ && where <= length + hair_);
            if (where > hair_ && where < length - hair_)
                cuts.push_back(where / length);
        };
        if (std::abs(pOff) <= hair_)
            cutAt(dot(along, p));
        if (std::abs(qOff) <= hair_)
            cutAt(dot(along, q));
        if (std::min(pOff, qOff) < -hair_ && std::max(pOff, qOff) > hair_)
            cutAt(dot(along, between(p, q, pOff / (pOff - qOff))));
        for (const Vec3& own : {a, b})
            near = near || squaredDistanceToSegment(own, vertices_[k], vertices_[k + 1]) <= square(hair_);
    });
    return near;
}

void Border::forPartsInside(Line line, const std::function<void(int, double, double)>& visit) const {
    for (std::size_t k = 1; period_ > 0 && k < line.size(); ++k)
        line[k].x -= period_ * std::nearbyint((line[k].x - line[k - 1].x) / period_);
    const std::vector<double> shifts = shiftsFor(boxOf(line));
    std::vector<double> cuts;
    bool isKnown = false, inside = false;
    for (int segment = 0; !shifts.empty() && segment + 1 < sizeOf(line); ++segment) {
        const Point a = line[segment], b = line[segment + 1];
        cuts = {0, 1};
        bool near = false;
        for (const double shift : shifts)
            near = addCuts({a.x + shift, a.y}, {b.x + shift, b.y}, cuts) || near;
        std::sort(cuts.begin(), cuts.end());
        cuts.erase(
            std::unique(cuts.begin(), cuts.end(),
                        [&](double s, double t) { return t < 1 && (t - s) * distance(a, b) <= hair_; }),
            cuts.end());
        for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
            // Clear of the edge, a segment is on the side of the one before it.
            if (near || !isKnown)
                inside = holds(between(a, b, (cuts[k] + cuts[k + 1]) / 2));
            if (inside)
                visit(segment, cuts[k], cuts[k + 1]);
        }
        isKnown = !near;
    }
}

} // namespace facilitycover
