#pragma once

#include <facilitycover/box.h>

#include <array>
#include <vector>

namespace facilitycover {

/// Finds the boxes on a map that meet another.
class BoxTree {
public:
    explicit BoxTree(const std::vector<Box>& boxes = {});

    /// Calls `visit(index)` for the boxes that meet `wanted`, roughly those nearest to its middle first. The
    /// visitor may shrink or empty `wanted` as it goes.
    template <class Visit>
    void meeting(const Box& wanted, const Visit& visit) const {
        std::array<int, 64> stack; // NOLINT(cppcoreguidelines-pro-type-member-init): hot path
        int size = 0;
        if (!nodes_.empty())
            stack[size++] = 0;
        while (size > 0) {
            const int index = stack[--size];
            const Node& node = nodes_[index];
            if (!node.box.meets(wanted))
                continue;
            if (node.second == 0) {
                visit(node.item);
                continue;
            }
            const bool lowSide = wanted.low.*node.axis + wanted.high.*node.axis < 2 * node.split;
            stack[size++] = lowSide ? node.second : index + 1;
            stack[size++] = lowSide ? index + 1 : node.second;
        }
    }

private:
    struct Node {
        Box box;
        int item = 0;
        int second = 0; ///< the first child follows its parent; 0 for a leaf
        double Point::*axis = &Point::x;
        double split = 0;
    };
    struct Entry {
        Point middle;
        int item = 0;
    };
    using Iterator = std::vector<Entry>::iterator;

    void divide(const std::vector<Box>& boxes, Iterator begin, Iterator end);

    std::vector<Node> nodes_;
};

} // namespace facilitycover
