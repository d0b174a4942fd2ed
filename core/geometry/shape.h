#pragma once

#include "geometry/bundle.h"
#include "geometry/frame.h"

#include <array>
#include <functional>
#include <vector>

namespace facilitycover {

/// A run of vertices: a ring (closed, with the interior on its left), a line, or a single point.
struct Chain {
    int first = 0;
    int last = 0;
    bool ring = false;
};

struct Outline {
    Positions vertices;
    std::vector<Point> sources; ///< each vertex in the layer's coordinates
    std::vector<Chain> chains;
};

/// A point on a shape's outline.
struct Foot {
    Vec3 at;
    int a = 0; ///< the vertices at the ends of its edge; equal for a single point
    int b = 0;
    double along = 0;
    double distance = infinity;
};

/// Polygons, lines and points in a frame, indexed by a tree of strips.
class Shape {
public:
    using Node = Strip;

    struct Flat {
        double x = 0;
        double y = 0;
    };
    /// The boxes of a bundle's strips in the chart. Those of lines, points and unused lanes are empty.
    struct ChartBundle {
        Eight west;
        Eight east;
        Eight south;
        Eight north;
        Eight startY;
        Eight endY;
    };
    /// Winding numbers are counted in a stereographic chart, projected from a point far from the outline.
    struct Chart {
        Vec3 up{0, 0, 1};
        Tangents axes;
        int windingAtInfinity = 0;
        std::vector<Flat> vertices;
        std::vector<ChartBundle> bundles;
    };

    /// A sphere has no outside at infinity, so `isInside` is asked about one point far from the outline.
    Shape(Outline outline, const Frame& frame, const std::function<bool(const Vec3&)>& isInside);

    const Frame& frame() const { return frame_; }
    const Vec3& vertex(int index) const { return outline_.vertices[index]; }
    Point source(int index) const { return outline_.sources[index]; }
    const std::vector<Chain>& chains() const { return outline_.chains; }
    const Chain& chainOf(int vertex) const;
    /// The neighbouring vertex along a chain, forwards (+1) or backwards (-1); -1 past the end of a line.
    int step(int vertex, int direction) const;

    /// Whether a point of the surface lies inside the polygons.
    bool contains(const Vec3& p) const;
    /// The nearest point of the outline. Its distance is infinite when there is none within `limit`.
    Foot nearest(const Vec3& p, double limit = infinity) const;
    /// The area of the polygons on the surface, in squared frame units.
    double area() const { return area_; }
    /// The diameter of a ball that holds the shape's interior and outline.
    double span() const;

    const Node& root() const { return nodes_[root_]; }
    const Node& node(int index) const { return nodes_[index]; }
    const std::vector<Bundle>& bundles() const { return bundles_; }

    /// Walks the tree from the root, and enters the children of each node for which `enter` returns true.
    template <class Enter>
    void walk(const Enter& enter) const {
        walk(enter, [](const Node&, const Node&) { return true; });
    }

    /// `leftFirst(left, right)` orders the children, for branch and bound.
    template <class Enter, class Order>
    void walk(const Enter& enter, const Order& leftFirst) const {
        std::array<int, maxStripDepth> stack; // NOLINT(cppcoreguidelines-pro-type-member-init): hot path
        int size = 0;
        stack[size++] = root_;
        while (size > 0) {
            const Node& node = nodes_[stack[--size]];
            if (!enter(node) || node.isLeaf())
                continue;
            const bool inOrder = leftFirst(nodes_[node.left], nodes_[node.right]);
            stack[size++] = inOrder ? node.right : node.left;
            stack[size++] = inOrder ? node.left : node.right;
        }
    }

private:
    int buildStrip(int first, int last);
    int buildGroup(std::vector<int>::iterator begin, std::vector<int>::iterator end);
    void chooseChart(const std::function<bool(const Vec3&)>& isInside);
    void buildChartBoxes();
    Flat chart(const Vec3& p) const;
    double measureArea() const;

    Outline outline_;
    Frame frame_;
    std::vector<Node> nodes_; ///< children come before their parent
    int root_ = 0;
    std::vector<Bundle> bundles_;
    Chart chart_;
    double area_ = 0;
};

} // namespace facilitycover
