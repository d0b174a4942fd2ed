#include "geometry/point_tree.h"

#include <unordered_set>

namespace facilitycover {

void PointTree::build(const Positions& points, int leafSize) {
    entries_.clear();
    nodes_.clear();
    for (int k = 0; k < sizeOf(points); ++k)
        entries_.push_back({points[k], k});
    if (!points.empty())
        divide(0, sizeOf(points), leafSize);
}

void PointTree::divide(int begin, int end, int leafSize) {
    const std::size_t index = nodes_.size();
    Box3 box;
    for (int k = begin; k < end; ++k)
        box.add(entries_[k].at);
    nodes_.push_back({box, begin, end});
    if (end - begin <= leafSize)
        return;
    const auto axis = box.longestAxis();
    const int middle = (begin + end) / 2;
    std::nth_element(entries_.begin() + begin, entries_.begin() + middle, entries_.begin() + end,
                     [axis](const Entry& a, const Entry& b) { return a.at.*axis < b.at.*axis; });
    nodes_[index].axis = axis;
    nodes_[index].split = entries_[middle].at.*axis;
    divide(begin, middle, leafSize);
    nodes_[index].second = sizeOf(nodes_);
    divide(middle, end, leafSize);
}

std::vector<int> PointTree::ranks() const {
    std::vector<int> ranks(entries_.size());
    for (int k = 0; k < sizeOf(entries_); ++k)
        ranks[entries_[k].index] = k;
    return ranks;
}

int PointTree::gather(const Vec3& p, double squaredLimit, Gathered& indices) const {
    std::array<int, 64> stack; // NOLINT(cppcoreguidelines-pro-type-member-init): hot path
    stack[0] = 0;
    int count = 0;
    for (int size = nodes_.empty() ? 0 : 1; size > 0 && count <= mostGathered;) {
        const int index = stack[--size];
        const Node& node = nodes_[index];
        if (node.end - node.begin > gatheringLeaf) {
            const double beyond = p.*node.axis - node.split;
            stack[size] = beyond < 0 ? node.second : index + 1;
            size += static_cast<int>(square(beyond) <= squaredLimit);
            stack[size++] = beyond < 0 ? index + 1 : node.second;
            continue;
        }
        for (int k = node.begin; k < node.end; ++k) {
            indices[count] = entries_[k].index;
            count += static_cast<int>(squaredDistance(entries_[k].at, p) <= squaredLimit);
        }
    }
    return count;
}

PointTree::Hit PointTree::nearest(const Vec3& p, int except) const {
    double limit = infinity;
    int best = -1;
    near(p, limit, [&](int index, const Vec3&, double squared) {
        if (index != except && (squared < limit || best < 0 || index < best)) {
            limit = squared;
            best = index;
        }
    });
    return {best, std::sqrt(limit)};
}

std::vector<int> PointTree::nearestFew(const Vec3& p, int count) const {
    std::vector<std::pair<double, int>> heap;
    double limit = infinity;
    near(p, limit, [&](int index, const Vec3&, double squared) {
        heap.emplace_back(squared, index);
        std::push_heap(heap.begin(), heap.end());
        if (sizeOf(heap) > count) {
            std::pop_heap(heap.begin(), heap.end());
            heap.pop_back();
        }
        if (sizeOf(heap) == count && count > 0)
            limit = heap.front().first;
    });
    std::sort_heap(heap.begin(), heap.end());
    std::vector<int> indices;
    indices.reserve(heap.size());
    for (const auto& entry : heap)
        indices.push_back(entry.second);
    return indices;
}

std::vector<int> distinctNearest(const PointTree& tree, const Positions& sites, int count) {
    std::vector<int> chosen;
    std::unordered_set<int> taken;
    for (const Vec3& site : sites) {
        int best = -1;
        double limit = infinity;
        tree.near(site, limit, [&](int point, const Vec3&, double squared) {
            if (taken.count(point) == 0) {
                best = point;
                limit = squared;
            }
        });
        taken.insert(best);
        chosen.push_back(best);
    }
    for (int point = 0; sizeOf(chosen) < count; ++point) {
        if (taken.count(point) == 0)
            chosen.push_back(point);
    }
    return chosen;
}

} // namespace facilitycover
