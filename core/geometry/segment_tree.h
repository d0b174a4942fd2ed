#pragma once

#include "geometry/frame.h"

#include <array>
#include <functional>
#include <utility>

namespace facilitycover {

/// A tree of boxes around loose segments of a frame. It keeps only their numbers, so that it stays small
/// beside a country's roads.
class SegmentTree {
public:
    using Ends = std::function<std::pair<Vec3, Vec3>(int)>;

    SegmentTree() = default;
    /// `curvature` is the frame's: a box also holds the surface above its segment.
    SegmentTree(std::vector<int> segments, const Ends& endsOf, double curvature = 0);

    /// Calls `visit(segment)` for all within a limit of the box and for a few more, roughly nearest first.
    /// The visitor may lower `squaredLimit` as it goes.
    template <class Visit>
    void near(const Box3& around, const double& squaredLimit, const Visit& visit) const {
        std::array<std::pair<int, double>, 64> stack;
        int size = 0;
        if (!nodes_.empty())
            stack[size++] = {0, nodes_[0].box.squaredDistanceTo(around)};
        while (size > 0) {
            const auto [index, gap] = stack[--size];
            if (gap > squaredLimit)
                continue;
            const Node& node = nodes_[index];
            if (node.second == 0) {
                std::for_each(segments_.begin() + node.begin, segments_.begin() + node.end, visit);
                continue;
            }
            for (const int child : {index + 1, node.second})
                stack[size++] = {child, nodes_[child].box.squaredDistanceTo(around)};
            if (stack[size - 2].second < stack[size - 1].second)
                std::swap(stack[size - 2], stack[size - 1]);
        }
    }

private:
    struct Node {
        Box3 box;
        int begin = 0;
        int end = 0;
        int second = 0; ///< the first child follows its parent; 0 for a leaf
    };
    struct Entry {
        Vec3 middle;
        int segment = 0;
    };

    void divide(std::vector<Entry>& entries, int begin, int end, const std::function<Box3(int)>& boxOf);

    std::vector<int> segments_;
    std::vector<Node> nodes_;
};

inline Box3 boxAround(const Vec3& a, const Vec3& b) {
    Box3 box{a, a};
    box.add(b);
    return box;
}

} // namespace facilitycover
