#include "drawing/chart.h"

#include "drawing/rings.h"

namespace facilitycover {

Chart::Chart(const RegionData& region) : region_(region) {
    if (region.crs)
        sheet_.emplace(region);
    std::vector<Box> boxes;
    for (const Line& ring : geos::orientedRings(geos::read(region.wkb).get())) {
        for (std::size_t k = 1; k < ring.size(); ++k) {
            edges_.push_back({ring[k - 1], ring[k]});
            boxes.push_back(boxOf(Line{ring[k - 1], ring[k]}));
        }
    }
    tree_ = BoxTree(boxes);
}

Vec3 Chart::at(Point point) const {
    if (!sheet_)
        return region_.frame().fromPlane(point);
    if (const std::optional<LonLat> position = sheet_->ground(point))
        return region_.frame().fromLonLat(*position);
    constexpr int halvings = 20;
    Point inside = region_.shape.source(0);
    Vec3 last = region_.shape.vertex(0);
    for (int k = 0; k < halvings; ++k) {
        const Point middle = between(inside, point, 0.5);
        const std::optional<LonLat> position = sheet_->ground(middle);
        (position ? inside : point) = middle;
        last = position ? region_.frame().fromLonLat(*position) : last;
    }
    return last;
}

Chart::Side Chart::sideOf(const Box& box) const {
    const Point middle = box.middle();
    bool isCrossed = false;
    Box wanted = box;
    tree_.meeting(wanted, [&](int index) {
        const Point step = edges_[index][1] - edges_[index][0];
        isCrossed = 2 * std::abs(cross(step, middle - edges_[index][0])) <=
                    std::abs(step.x) * box.height() + std::abs(step.y) * box.width();
        if (isCrossed)
            wanted = {};
    });
    if (isCrossed)
        return Side::Both;
    bool isInside = false;
    tree_.meeting({middle, {region_.projection.box().high.x, middle.y}}, [&](int index) {
        const auto [from, to] = edges_[index];
        if ((from.y > middle.y) != (to.y > middle.y) &&
            (cross(to - from, middle - from) > 0) == (to.y > from.y))
            isInside = !isInside;
    });
    return isInside ? Side::Inside : Side::Outside;
}

} // namespace facilitycover
