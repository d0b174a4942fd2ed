#pragma once

#include "drawing/rings.h"
#include "region/sheet.h"

#include <array>
#include <memory>

namespace facilitycover {

/// How closely a drawing with nibs keeps to its margin. All figures are shares of that margin, and fall with
/// the square of the corners, as the corners' own height above the disc does: 0.86% for 24.
struct Fineness {
    int corners = 24; ///< of a nib; a multiple of 24

    /// By which a nib may be off, anywhere in its patch.
    double tolerance() const { return 0.002 * square(24.0 / corners); }
    /// By which a thinned line may stray.
    double stray() const { return 2.5 * tolerance(); }
    /// By which a nib may be enlarged, so that no two edges coincide.
    double enlargement() const { return tolerance() / 2; }
    /// With all of these, the outline lies between the two.
    double least() const { return 1 - 5 * tolerance(); }
    double most() const { return 1 + 10 * tolerance(); }
};

/// What a disc on the ground looks like on the map: a convex polygon around the origin, whose sides touch it.
struct Nib {
    Line corners; ///< anticlockwise
    /// Of the side from each corner to the next, and so long that `dot(normal, point)` is 1 along it.
    Line normals;
    Box box;

    int size() const { return sizeOf(corners); }
    Fineness fineness() const { return {size()}; }
    /// How many times the nib must be enlarged to hold the offset.
    double gauge(Point offset) const;
};

/// Divides a map into patches, in each of which one nib is true enough. They are found as they are asked
/// for, so use it from one thread.
class Nibs {
public:
    struct Patch {
        Box reach; ///< where the nib is true, which is farther than where the patch is chosen
        /// Empty where a disc is no convex polygon: beside a pole, a tear or the edge of the CRS's domain.
        std::optional<Nib> nib = std::nullopt;
    };

    /// Without a sheet, the map is the plane. The sheet must outlive this.
    Nibs(const Sheet* sheet, const Box& map, double radius, Fineness fineness);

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
    double azimuthOf(int corner) const;
    double cornerRadius() const;
    double errorOf(const Nib& nib, Point centre, int stride) const;
    double metresBetween(Point a, Point b) const;

    const Sheet* sheet_;
    double radius_;
    Fineness fineness_;
    Node root_;
};

} // namespace facilitycover
