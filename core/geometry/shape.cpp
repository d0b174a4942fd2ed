#include "geometry/shape.h"

#define FACILITYCOVER_KERNEL "geometry/shape_kernel.h"
#include "base/lanes_dispatch.h"

namespace facilitycover {

Shape::Shape(Outline outline, const Frame& frame, const std::function<bool(const Vec3&)>& isInside)
    : outline_(std::move(outline)), frame_(frame) {
    chart_.axes = frame.tangents({});
    nodes_.reserve(2 * outline_.vertices.size());
    std::vector<int> roots;
    roots.reserve(outline_.chains.size());
    for (const Chain& chain : outline_.chains)
        roots.push_back(buildStrip(chain.first, chain.last));
    root_ = buildGroup(roots.begin(), roots.end());
    bundles_ = bundlesOf(nodes_, root_, outline_.vertices);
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
    double best = clearance(chart_.up);
    constexpr int tries = 100;
    const double goldenAngle = pi * (3 - std::sqrt(5.0));
    for (int k = 0; k < tries && best < 1; ++k) {
        const double z = 1 - (2 * k + 1.0) / tries;
        const Vec3 up{std::sqrt(1 - z * z) * std::cos(k * goldenAngle),
                      std::sqrt(1 - z * z) * std::sin(k * goldenAngle), z};
        if (const double found = clearance(up); found > best) {
            best = found;
            chart_.up = up;
        }
    }
    chart_.axes = frame_.tangents(frame_.fromNormal(chart_.up));
    chart_.windingAtInfinity = isInside(frame_.fromNormal(chart_.up * -1)) ? 1 : 0;
}

Shape::Flat Shape::chart(const Vec3& p) const {
    if (frame_.isPlane())
        return {p.x, p.y};
    const Vec3 up = frame_.normal(p);
    const double scale = 1 / std::max(1 + dot(up, chart_.up), 1e-30);
    return {dot(up, chart_.axes.u) * scale, dot(up, chart_.axes.v) * scale};
}

void Shape::buildChartBoxes() {
    chart_.vertices.reserve(outline_.vertices.size());
    for (const Vec3& p : outline_.vertices)
        chart_.vertices.push_back(chart(p));
    chart_.bundles.resize(bundles_.size());
    constexpr float far = std::numeric_limits<float>::infinity();
    // A bundle comes before its children.
    for (int index = sizeOf(bundles_) - 1; index >= 0; --index) {
        const Bundle& bundle = bundles_[index];
        ChartBundle& boxes = chart_.bundles[index];
        for (int lane = 0; lane < laneCount; ++lane) {
            const Node& node = nodes_[bundle.strips[lane]];
            const auto [startX, endX] =
                std::pair<float, float>(chart_.vertices[node.a].x, chart_.vertices[node.b].x);
            const auto [startY, endY] =
                std::pair<float, float>(chart_.vertices[node.a].y, chart_.vertices[node.b].y);
            std::array<float, 4> box{far, -far, far, -far};
            if (bundle.children[lane] >= 0) {
                const ChartBundle& parts = chart_.bundles[bundle.children[lane]];
                box = {*std::min_element(parts.west.begin(), parts.west.end()),
                       *std::max_element(parts.east.begin(), parts.east.end()),
                       *std::min_element(parts.south.begin(), parts.south.end()),
                       *std::max_element(parts.north.begin(), parts.north.end())};
            } else if (hasLane(bundle.used, lane) && chainOf(node.a).ring) {
                box = {std::min(startX, endX), std::max(startX, endX), std::min(startY, endY),
                       std::max(startY, endY)};
            }
            boxes.west[lane] = box[0];
            boxes.east[lane] = box[1];
            boxes.south[lane] = box[2];
            boxes.north[lane] = box[3];
            boxes.startY[lane] = startY;
            boxes.endY[lane] = endY;
        }
    }
}

/// Sums the triangles between each edge and the chart's centre.
double Shape::measureArea() const {
    double sum = 0;
    for (const Chain& chain : outline_.chains) {
        for (int k = chain.first; chain.ring && k < chain.last; ++k) {
            const Flat a = chart_.vertices[k];
            const Flat b = chart_.vertices[k + 1];
            const double turn = a.x * b.y - a.y * b.x;
            sum += frame_.isPlane() ? turn / 2 : 2 * std::atan2(turn, 1 + a.x * b.x + a.y * b.y);
        }
    }
    return std::max(
        0.0, frame_.isPlane() ? sum : (sum + 4 * pi * chart_.windingAtInfinity) / square(frame_.curvature()));
}

double Shape::span() const {
    const Node& root = nodes_[root_];
    const double outline = distance(vertex(root.a), vertex(root.b)) + 2 * root.deviation;
    // Only an outline within a small cap is sure to keep the interior near it.
    const bool wide = chart_.windingAtInfinity != 0 || outline * frame_.curvature() > 1;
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
    if (const Vec3 up = frame_.normal(p); dot(up, chart_.up) < 0 && 1 + dot(unit(up), chart_.up) < 1e-9)
        return chart_.windingAtInfinity > 0;
    return chart_.windingAtInfinity + FACILITYCOVER_ON_LANES(windingAbout)(*this, chart_, chart(p)) > 0;
}

Foot Shape::nearest(const Vec3& p, double limit) const {
    return FACILITYCOVER_ON_LANES(nearestFoot)(*this, p, limit);
}

} // namespace facilitycover
