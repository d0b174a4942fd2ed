#include "geometry/shape.h"

namespace facilitycover {

Shape::Shape(Outline outline, const Frame& frame, const std::function<bool(const Vec3&)>& isInside)
    : outline_(std::move(outline)), frame_(frame), chartAxes_(frame.tangents({})) {
    nodes_.reserve(2 * outline_.vertices.size());
    std::vector<int> roots;
    roots.reserve(outline_.chains.size());
    for (const Chain& chain : outline_.chains)
        roots.push_back(buildStrip(chain.first, chain.last));
    root_ = buildGroup(roots.begin(), roots.end());
    if (!frame_.isPlane())
        chooseChart(isInside);
    buildChartBoxes();
    area_ = measureArea();
}

/// Splits at the vertex farthest from the chord, as Douglas and Peucker do, so that headlands come first.
int Shape::buildStrip(int first, int last) {
    Node node{first, last};
    if (last - first > 1) {
        const int margin = last - first > 32 ? (last - first) / 8 : 0;
        int split = first + 1;
        double farthest = 0;
        double farthestSplit = -1;
        for (int k = first + 1; k < last; ++k) {
            const double squared = squaredDistanceToSegment(vertex(k), vertex(first), vertex(last));
            farthest = std::max(farthest, squared);
            if (squared > farthestSplit && k - first >= margin && last - k >= margin) {
                farthestSplit = squared;
                split = k;
            }
        }
        node.deviation = std::sqrt(farthest);
        node.left = buildStrip(first, split);
        node.right = buildStrip(split, last);
    }
    nodes_.push_back(node);
    return sizeOf(nodes_) - 1;
}

int Shape::buildGroup(std::vector<int>::iterator begin, std::vector<int>::iterator end) {
    if (end - begin == 1)
        return *begin;
    Box3 box;
    std::for_each(begin, end, [&](int root) {
        box.add(vertex(nodes_[root].a));
        box.add(vertex(nodes_[root].b));
    });
    const Vec3 centre = box.middle();
    Node node{sizeOf(outline_.vertices), sizeOf(outline_.vertices)};
    node.group = true;
    outline_.vertices.push_back(centre);
    std::for_each(begin, end, [&](int root) {
        const Node& member = nodes_[root];
        const double ends = std::max(distance(centre, vertex(member.a)), distance(centre, vertex(member.b)));
        node.deviation = std::max(node.deviation, ends + member.deviation);
    });
    const auto axis = box.longestAxis();
    const auto middle = begin + (end - begin) / 2;
    std::nth_element(begin, middle, end,
                     [&](int p, int q) { return vertex(nodes_[p].a).*axis < vertex(nodes_[q].a).*axis; });
    node.left = buildGroup(begin, middle);
    node.right = buildGroup(middle, end);
    nodes_.push_back(node);
    return sizeOf(nodes_) - 1;
}

void Shape::chooseChart(const std::function<bool(const Vec3&)>& isInside) {
    const auto clearance = [&](const Vec3& up) {
        return nearest(frame_.fromNormal(up * -1)).distance * frame_.curvature();
    };
    double best = clearance(chartUp_);
    constexpr int tries = 100;
    const double goldenAngle = pi * (3 - std::sqrt(5.0));
    for (int k = 0; k < tries && best < 1; ++k) {
        const double z = 1 - (2 * k + 1.0) / tries;
        const Vec3 up{std::sqrt(1 - z * z) * std::cos(k * goldenAngle),
                      std::sqrt(1 - z * z) * std::sin(k * goldenAngle), z};
        if (const double found = clearance(up); found > best) {
            best = found;
            chartUp_ = up;
        }
    }
    chartAxes_ = frame_.tangents(frame_.fromNormal(chartUp_));
    windingAtInfinity_ = isInside(frame_.fromNormal(chartUp_ * -1)) ? 1 : 0;
}

Shape::Flat Shape::chart(const Vec3& p) const {
    if (frame_.isPlane())
        return {p.x, p.y};
    const Vec3 up = frame_.normal(p);
    const double scale = 1 / std::max(1 + dot(up, chartUp_), 1e-30);
    return {dot(up, chartAxes_.u) * scale, dot(up, chartAxes_.v) * scale};
}

void Shape::buildChartBoxes() {
    flat_.reserve(outline_.vertices.size());
    for (const Vec3& p : outline_.vertices)
        flat_.push_back(chart(p));
    boxes_.resize(nodes_.size());
    for (std::size_t k = 0; k < nodes_.size(); ++k) {
        const Node& node = nodes_[k];
        if (node.isLeaf() && !chainOf(node.a).ring)
            continue;
        const FlatBox p = node.isLeaf() ? FlatBox{flat_[node.a], flat_[node.a]} : boxes_[node.left];
        const FlatBox q = node.isLeaf() ? FlatBox{flat_[node.b], flat_[node.b]} : boxes_[node.right];
        boxes_[k] = {{std::min(p.low.x, q.low.x), std::min(p.low.y, q.low.y)},
                     {std::max(p.high.x, q.high.x), std::max(p.high.y, q.high.y)}};
    }
}

/// Sums the triangles between each edge and the chart's centre.
double Shape::measureArea() const {
    double sum = 0;
    for (const Chain& chain : outline_.chains) {
        for (int k = chain.first; chain.ring && k < chain.last; ++k) {
            const Flat a = flat_[k];
            const Flat b = flat_[k + 1];
            const double turn = a.x * b.y - a.y * b.x;
            sum += frame_.isPlane() ? turn / 2 : 2 * std::atan2(turn, 1 + a.x * b.x + a.y * b.y);
        }
    }
    return std::max(0.0, frame_.isPlane() ? sum
                                          : (sum + 4 * pi * windingAtInfinity_) / square(frame_.curvature()));
}

double Shape::span() const {
    const Node& root = nodes_[root_];
    const double outline = distance(vertex(root.a), vertex(root.b)) + 2 * root.deviation;
    // Only an outline within a small cap is sure to keep the interior near it.
    const bool wide = windingAtInfinity_ != 0 || outline * frame_.curvature() > 1;
    return wide ? 2 / frame_.curvature() : outline;
}

const Chain& Shape::chainOf(int vertex) const {
    return *std::lower_bound(outline_.chains.begin(), outline_.chains.end(), vertex,
                             [](const Chain& chain, int index) { return chain.last < index; });
}

int Shape::step(int vertex, int direction) const {
    const Chain& chain = chainOf(vertex);
    if (vertex != (direction > 0 ? chain.last : chain.first))
        return vertex + direction;
    return chain.ring ? (direction > 0 ? chain.first : chain.last) + direction : -1;
}

bool Shape::contains(const Vec3& p) const {
    // The chart is singular at the point that it is projected from.
    if (!frame_.isPlane() && 1 + dot(unit(frame_.normal(p)), chartUp_) < 1e-9)
        return windingAtInfinity_ > 0;
    const Flat at = chart(p);
    int winding = windingAtInfinity_;
    walk([&](const Node& node) {
        const FlatBox& box = boxes_[&node - nodes_.data()];
        if (box.low.y > at.y || box.high.y <= at.y || box.high.x < at.x)
            return false;
        const Flat a = flat_[node.a];
        const Flat b = flat_[node.b];
        const int rise = static_cast<int>(b.y > at.y) - static_cast<int>(a.y > at.y);
        // A stretch wholly to the east crosses the eastward ray just as its chord does.
        const bool east = box.low.x > at.x;
        if (east || (node.isLeaf() && rise * ((b.x - a.x) * (at.y - a.y) - (b.y - a.y) * (at.x - a.x)) > 0))
            winding += rise;
        return !east;
    });
    return winding > 0;
}

Foot Shape::nearest(const Vec3& p, double limit) const {
    Foot best;
    const auto gap = [&](const Node& node) {
        return squaredDistanceToSegment(p, vertex(node.a), vertex(node.b));
    };
    walk(
        [&](const Node& node) {
            const double squared = gap(node);
            if (squared >= square(limit + node.deviation))
                return false;
            if (node.isLeaf()) {
                limit = std::sqrt(squared);
                const double along = footOnSegment(p, vertex(node.a), vertex(node.b));
                best = {between(vertex(node.a), vertex(node.b), along), node.a, node.b, along, limit};
            }
            return true;
        },
        [&](const Node& left, const Node& right) { return gap(left) <= gap(right); });
    return best;
}

} // namespace facilitycover
