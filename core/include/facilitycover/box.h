#pragma once

#include <facilitycover/types.h>

#include <algorithm>
#include <limits>
#include <vector>

namespace facilitycover {

/// An axis-aligned box on a map; empty until something is added.
struct Box {
    Point low{std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
    Point high{-std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};

    void add(Point p) { add(Box{p, p}); }
    void add(const Box& other) {
        low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y)};
        high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y)};
    }
    double width() const { return high.x - low.x; }
    double height() const { return high.y - low.y; }
    double extent() const { return std::max(width(), height()); }
    Point middle() const { return at(0.5, 0.5); }
    /// The point at these shares of the width and the height.
    Point at(double across, double up) const {
        return {across == 1 ? high.x : low.x + width() * across, up == 1 ? high.y : low.y + height() * up};
    }
    /// The middle first, then the corners and the middles of the sides.
    std::vector<Point> samples() const {
        std::vector<Point> points;
        for (const double across : {0.5, 0.0, 1.0}) {
            for (const double up : {0.5, 0.0, 1.0})
                points.push_back(at(across, up));
        }
        return points;
    }
    Box grown(double margin) const {
        return {{low.x - margin, low.y - margin}, {high.x + margin, high.y + margin}};
    }
    Box shifted(double east) const { return {{low.x + east, low.y}, {high.x + east, high.y}}; }
    bool holds(Point p) const { return p.x >= low.x && p.x <= high.x && p.y >= low.y && p.y <= high.y; }
    bool holds(const Box& other) const { return holds(other.low) && holds(other.high); }
    bool meets(const Box& other) const {
        return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
               other.low.y <= high.y;
    }
    /// Closed and anticlockwise.
    std::vector<Point> ring() const { return {low, {high.x, low.y}, high, {low.x, high.y}, low}; }
};

} // namespace facilitycover
