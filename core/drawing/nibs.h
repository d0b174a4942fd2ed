#pragma once

#include "drawing/rings.h"
#include "region/sheet.h"

#include <array>
#include <memory>

namespace facilitycover {

/// What a disc on the ground looks like on the map: a convex polygon around the origin, whose sides touch it.
struct Nib {
    static constexpr int size = 24; ///< puts the corners 0.86% outside the disc

    std::array<Point, size> corners; ///< anticlockwise
    /// Of the side from each corner to the next, and so long that `dot(normal, point)` is 1 along it.
    std::array<Point, size> normals;
    Box box;

    /// How many times the nib must be enlarged to hold the offset.
    double gauge(Point offset) const;
};

/// Divides a map into patches, in each of which one nib is true to 0.2%. They are found as they are asked
/// for, so use it from one thread.
class Nibs {
public:
    struct Patch {
        Box reach; ///< where the nib is true, which is farther than where the patch is chosen
        /// Empty where a disc is no convex polygon: beside a pole, a tear or the edge of the CRS's domain.
        std::optional<Nib> nib = std::nullopt;
    };

    /// Without a sheet, the map is the plane. The sheet must outlive this.
    Nibs(const Sheet* sheet, const Box& map, double radius);

    /// For a point of the map. The patch lives as long as this does.
    const Patch& at(Point point);

private:
    struct Node {
        Box box;
        int depth = 0;
        std::optional<Patch> patch = std::nullopt;
        double Point::*axis = &Point::x;
        std::array<std::unique_ptr<Node>, 2> halves = {};
    };

    void settle(Node& node) const;
    std::optional<Nib> nibAt(Point centre) const;
    double errorOf(const Nib& nib, Point centre, int stride) const;
    double metresBetween(Point a, Point b) const;

    const Sheet* sheet_;
    double radius_;
    Node root_;
};

} // namespace facilitycover
