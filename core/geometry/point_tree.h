#pragma once

#include "geometry/vec3.h"

#include <array>
#include <vector>

namespace facilitycover {

/// A k-d tree of positions. Rebuilding one reuses its memory.
class PointTree {
public:
    PointTree() = default;
    explicit PointTree(const Positions& points) { build(points); }
    /// A tree that is built often, and mostly for gather(), does better with leaves of `gatheringLeaf`.
    void build(const Positions& points, int leafSize = 12);
    static constexpr int gatheringLeaf = 40;

    /// Calls `visit(index, position, squaredDistance)` for the points within a limit, roughly nearest first.
    /// The visitor may lower `squaredLimit` as it goes.
    template <class Visit>
    void near(const Vec3& p, const double& squaredLimit, const Visit& visit) const {
        near(p, squaredLimit, visit, [](const Box3&) { return true; });
    }

    /// The same, but only within the boxes that `mayMatter`.
    template <class Visit, class Filter>
    void near(const Vec3& p, const double& squaredLimit, const Visit& visit, const Filter& mayMatter) const {
        std::array<int, 64> stack; // NOLINT(cppcoreguidelines-pro-type-member-init): hot path
        int size = 0;
        if (!nodes_.empty())
            stack[size++] = 0;
        while (size > 0) {
            const int index = stack[--size];
            const Node& node = nodes_[index];
            if (node.box.squaredDistanceTo(p) > squaredLimit || !mayMatter(node.box))
                continue;
            if (node.second > 0) {
                const bool lowSide = p.*node.axis < node.split;
                stack[size++] = lowSide ? node.second : index + 1;
                stack[size++] = lowSide ? index + 1 : node.second;
                continue;
            }
            for (int k = node.begin; k < node.end; ++k) {
                const double squared = squaredDistance(entries_[k].at, p);
                if (squared <= squaredLimit)
                    visit(entries_[k].index, entries_[k].at, squared);
            }
        }
    }

    static constexpr int mostGathered = 28;
    /// It has room for a leaf too many, so that points are gathered without a branch.
    using Gathered = std::array<int, mostGathered + gatheringLeaf + 1>;
    /// Lists the points within a limit, and returns their number. It gives up once that is above
    /// mostGathered.
    int gather(const Vec3& p, double squaredLimit, Gathered& indices) const;

    struct Hit {
        int index = -1;
        double distance = infinity;
    };
    /// The nearest point other than `except`.
    Hit nearest(const Vec3& p, int except = -1) const;
    /// Up to `count` indices, nearest first.
    std::vector<int> nearestFew(const Vec3& p, int count) const;
    /// For each point, its place in an order in which near points mostly come together.
    std::vector<int> ranks() const;

private:
    struct Entry {
        Vec3 at;
        int index = 0;
    };
    struct Node {
        Box3 box;
        int begin = 0;
        int end = 0;
        int second = 0; ///< the first child follows its parent; 0 for a leaf
        double Vec3::*axis = &Vec3::x;
        double split = 0;
    };

    void divide(int begin, int end, int leafSize);

    std::vector<Entry> entries_;
    std::vector<Node> nodes_;
};

/// `count` distinct points of a tree that holds at least as many, the first of them
/// each as near to one of the sites as can be.
std::vector<int> distinctNearest(const PointTree& tree, const Positions& sites, int count);

} // namespace facilitycover
