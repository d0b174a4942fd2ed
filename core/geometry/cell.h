#pragma once

#include "base/lanes.h"
#include "geometry/frame.h"
#include "geometry/point_tree.h"

#include <vector>

namespace facilitycover {

/// The Voronoi cell of one site, on the plane or the sphere. Rebuilding one reuses its memory.
class Cell {
public:
    /// The bisector with a neighbour. The cell lies where `height` is not positive.
    struct Wall {
        int neighbour = 0;
        Vec3 normal;
        double offset = 0;

        double height(const Vec3& p) const { return dot(normal, p) - offset; }
    };

    /// A point of the cell that may be a local maximum of the distance to the sites: where two walls meet or,
    /// beyond a quarter of the way round a sphere, the far point of one wall or the site's antipode.
    struct Vertex {
        Vec3 at;
        double distance = 0;
        int second = -1; ///< the other sites at this distance, anticlockwise; -1 where there is none
        int third = -1;
    };

    /// The lines U u + V v = 1 of the chart that may bound the cell: its square, and bisectors.
    struct Lines {
        static constexpr int most = PointTree::mostGathered + 4;
        int count = 0;
        std::array<Eight, most / laneCount> u{};
        std::array<Eight, most / laneCount> v{};
        std::array<Eight, most / laneCount> successors{};
    };

    /// The cell is exact within `cap` of the site, and ignores what lies farther. By Lebedev's Theorem 2 only
    /// sites within twice that distance can matter. Of coincident sites the first takes the cell.
    /// It is built sooner when it lies within `usualReach`. With `once`, vertices that it shares with an
    /// earlier site's cell may be left out.
    void build(const Frame& frame, const Positions& sites, const PointTree& tree, int site, double cap,
               double usualReach = infinity, bool once = false);

    bool isEmpty() const { return empty_; }
    const std::vector<Wall>& walls() const { return walls_; }
    const std::vector<Vertex>& vertices() const { return vertices_; }
    /// Whether some of the cell lies beyond the cap.
    bool isCapped() const { return capped_; }

private:
    /// A corner in the gnomonic chart about the site, where bisectors are straight.
    struct Knot {
        double u = 0;
        double v = 0;
        int next = -1; ///< the neighbour along the edge that starts here; -1 on the bounding square
    };

    /// One of the Lines, in doubles.
    struct Line {
        double u = 0;
        double v = 0;
        int neighbour = -1;
    };

    double wrap(const Positions& sites, const PointTree& tree, double squaredRange);
    bool followSuccessors(int first, unsigned& used);
    double cuttingRange() const;
    void clipAll(const PointTree& tree, double side, double squaredDone = -1);
    bool clip(int neighbour, double du, double dv, double offset);
    void record(const Frame& frame, const Positions& sites, double side);
    bool hasWall(int neighbour) const;
    void addWall(const Positions& sites, int neighbour);
    void addHorizonWall(const Frame& frame, const Positions& sites, const PointTree& tree);
    void addFarPoints(const Frame& frame, const Positions& sites);

    int site_ = 0;
    Vec3 centre_;
    Tangents axes_;
    double cap_ = 0;
    double halfWidth_ = 0; ///< of the bounding square
    bool once_ = false;
    bool wide_ = false;
    bool empty_ = false;
    bool capped_ = false;
    Lines rounded_;
    std::array<Line, Lines::most> lines_;
    std::vector<Knot> knots_;
    std::vector<Knot> spare_;
    std::vector<Wall> walls_;
    std::vector<Vertex> vertices_;
};

} // namespace facilitycover
