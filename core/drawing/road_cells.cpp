#include "drawing/road_cells.h"

#include "drawing/chart.h"
#include "drawing/road_lines.h"

#include <numeric>

namespace facilitycover {
namespace {

/// A cell on a border is divided until its radius is this share of its distance from the roads.
constexpr double cellShare = 0.2;
/// The radius of the largest cell on a border, as a share of the region's size, so that borders far from
/// any road are smooth too.
constexpr double coarsestShare = 1.0 / 512;
/// Borders cross roads, so the division ends at this radius: a share of the region's size, and on the ground
/// at most these metres, which is well within a lane.
constexpr double finestShare = 1e-5;
constexpr double finestMetres = 0.5;
/// Where different sites' roads cross or coincide all over the map, there would be no end of the finest
/// cells. They are doubled in size until they are no more than this many, and this many for each segment.
constexpr std::size_t baseFinestCells = 500'000;
constexpr std::size_t finestCellsPerSegment = 3;
/// As shares of the finest radius: how far the map may bend within a cell or along a segment that is taken
/// as straight; and how much is left off a line's ends, so that two which meet do not tie beyond a bend.
constexpr double straightShare = 0.1;
constexpr double retreatShare = 0.25;
/// Of roads that coincide to this share of a squared distance, the first site's wins, and not the rounding.
constexpr double tieShare = 1e-6;
/// Halvings. Only at a projection's tear is a segment not straight, or a cell not small, by then.
constexpr int deepestSegment = 16;
constexpr int deepestCell = 32;
/// A cell that is hardly smaller on the ground than its parent lies on a tear, which is not followed far.
constexpr double tornShare = 0.9;
constexpr int deepestTear = 12;
/// At this depth the cells are tiles: the work of one task. The outermost are the rim, the next keep the
/// rim's border away, and the region lies in the rest.
constexpr int tileDepth = 4;
constexpr int tilesAcross = 1 << tileDepth;
/// No round number, so that a grid of roads does not line up with the cells.
constexpr double treeMargin = 1.0137035999 * tilesAcross / (tilesAcross - 4);

struct Segment {
    Vec3 from;
    Vec3 step;
    double perSquaredLength = 0;
    int site = 0;

    double squaredDistanceTo(const Vec3& point) const {
        const Vec3 offset = point - from;
        return squaredNorm(offset -
                           step * std::min(1.0, std::max(0.0, dot(offset, step) * perSquaredLength)));
    }
};

/// Adds the positions after the first of a line that is straight on the map.
void addStraight(const Chart& chart, Point from, Point to, const Vec3& end, double tolerance, int depth,
                 Positions& positions) {
    if (depth < deepestSegment) {
        const Point middle = between(from, to, 0.5);
        const Vec3 half = chart.at(middle);
        if (squaredDistanceToSegment(half, positions.back(), end) > square(tolerance)) {
            addStraight(chart, from, middle, half, tolerance, depth + 1, positions);
            addStraight(chart, middle, to, end, tolerance, depth + 1, positions);
            return;
        }
    }
    positions.push_back(end);
}

void addSegments(const Chart& chart, const Polyline& line, int site, double finest,
                 std::vector<Segment>& segments) {
    Positions positions{chart.at(following(line.front(), line.front(), 0))};
    for (std::size_t k = 1; k < line.size(); ++k)
        addStraight(chart, line[k - 1], following(line[k - 1], line[k], chart.period()), chart.at(line[k]),
                    straightShare * finest, 0, positions);
    if (positions.size() == 1)
        positions.push_back(positions.front());
    const auto retreat = [&](Vec3& end, const Vec3& next) {
        end += unit(next - end) * std::min(retreatShare * finest, distance(end, next) / 3);
    };
    retreat(positions.front(), positions[1]);
    retreat(positions.back(), positions[positions.size() - 2]);
    for (std::size_t k = 1; k < positions.size(); ++k) {
        const Vec3 step = positions[k] - positions[k - 1];
        segments.push_back({positions[k - 1], step, squaredNorm(step) > 0 ? 1 / squaredNorm(step) : 0, site});
    }
}

/// A cell's place on the map and in the frame.
struct Plot {
    Box box;
    int depth = 0;
    std::array<Vec3, 4> corners = {}; ///< in the order of the quarters
    double parentRadius = infinity;
    bool isInside = false; ///< whether it is known to lie in the region
    bool isFlat = false;   ///< whether all within follows from the corners, without PROJ
};

/// Grows the tree. Each cell hands its quarters only the segments that can be the nearest somewhere in it.
class Grower {
public:
    struct Limits {
        double coarsest = 0;
        double finest = 0;
        std::size_t finestCells = 0;
    };

    Grower(const Chart& chart, const std::vector<Segment>& segments, const Limits& limits,
           std::atomic<std::size_t>& finestCells, const Run& run)
        : chart_(chart), segments_(segments), limits_(limits), finestCells_(finestCells), run_(run) {}

    struct Tile {
        RoadCell* cell = nullptr;
        Plot plot;
        std::vector<int> near;
    };

    /// With `tiles`, it stops at them and lists them.
    void grow(RoadCell& cell, Plot plot, const std::vector<int>& near, std::vector<Tile>* tiles = nullptr) {
        if (tiles && plot.depth == tileDepth) {
            tiles->push_back({&cell, plot, near});
            return;
        }
        const std::array<Vec3, 9> lattice = survey(plot);
        double squaredRadius = 0;
        for (const Vec3& point : lattice)
            squaredRadius = std::max(squaredRadius, squaredDistance(point, lattice[4]));
        const double radius = std::sqrt(squaredRadius);

        const auto [nearest, rival] = rank(lattice[4], near, cell.site);
        // A rival that was left behind leads by more than this cell's parent is wide.
        cell.lead = static_cast<float>(std::min(rival - nearest, 4 * radius));
        if (!tiles && isLeaf(plot, radius, nearest, rival))
            return;

        std::vector<int>& kept = kept_[plot.depth];
        kept.resize(near.size());
        const double limit = square(nearest + 2 * radius);
        std::size_t count = 0;
        for (std::size_t k = 0; k < near.size(); ++k) {
            kept[count] = near[k];
            count += squared_[k] <= limit ? 1 : 0;
        }
        kept.resize(count);
        cell.quarters = std::make_unique<std::array<RoadCell, 4>>();
        for (int k = 0; k < 4; ++k) {
            const int first = (k & 1) + 3 * (k >> 1);
            grow((*cell.quarters)[k],
                 {quarterOf(plot.box, k),
                  plot.depth + 1,
                  {lattice[first], lattice[first + 1], lattice[first + 3], lattice[first + 4]},
                  radius,
                  plot.isInside,
                  plot.isFlat},
                 kept, tiles);
        }
    }

private:
    /// The corners, the middles of the sides and the middle, row by row. Finds out whether the plot is flat.
    std::array<Vec3, 9> survey(Plot& plot) const {
        const auto& [a, b, c, d] = plot.corners;
        std::array<Vec3, 9> lattice{a, (a + b) * 0.5, b, (a + c) * 0.5, (a + b + c + d) * 0.25, (b + d) * 0.5,
                                    c, (c + d) * 0.5, d};
        if (plot.isFlat)
            return lattice;
        plot.isFlat = true;
        for (const int k : {1, 3, 4, 5, 7}) {
            const int row = k / 3;
            const Vec3 exact = chart_.at(plot.box.at(0.5 * (k % 3), 0.5 * row));
            plot.isFlat = plot.isFlat && distance(exact, lattice[k]) <= straightShare * limits_.finest;
            lattice[k] = exact;
        }
        return lattice;
    }

    /// The distances to the nearest segment, and to the nearest of any other site than its own.
    std::pair<double, double> rank(const Vec3& point, const std::vector<int>& near, int& site) {
        constexpr std::size_t workPerPoll = 1 << 18;
        if ((work_ += near.size()) > workPerPoll) {
            work_ = 0;
            run_.poll();
        }
        if (squared_.size() < near.size())
            squared_.resize(near.size());
        double nearest = infinity, rival = infinity;
        for (std::size_t k = 0; k < near.size(); ++k) {
            const Segment& segment = segments_[near[k]];
            const double squared = squared_[k] = segment.squaredDistanceTo(point);
            if (squared >= rival)
                continue;
            if (segment.site != site)
                rival = std::max(nearest, squared);
            if (squared < nearest * (1 - tieShare)) {
                nearest = squared;
                site = segment.site;
            }
        }
        return {std::sqrt(nearest), std::sqrt(rival)};
    }

    bool isLeaf(Plot& plot, double radius, double nearest, double rival) {
        if (rival - nearest > 2 * radius || radius <= std::min(cellShare * nearest, limits_.coarsest))
            return true;
        if (plot.depth >= deepestTear && radius > tornShare * plot.parentRadius)
            return true;
        if (!plot.isInside) {
            // A cell's neighbours are no nearer to the region than this, so they need no detail from it.
            const Chart::Side side = chart_.sideOf({plot.box.at(-1, -1), plot.box.at(2, 2)});
            plot.isInside = side == Chart::Side::Inside;
            if (side == Chart::Side::Outside)
                return true;
        }
        if (radius > limits_.finest && plot.depth < deepestCell)
            return finestCells_ > limits_.finestCells;
        ++finestCells_;
        return true;
    }

    const Chart& chart_;
    const std::vector<Segment>& segments_;
    Limits limits_;
    std::atomic<std::size_t>& finestCells_;
    const Run& run_;
    std::array<std::vector<int>, deepestCell> kept_;
    std::vector<double> squared_;
    std::size_t work_ = 0;
};

/// A box around the region whose cells are about square on the ground.
Box treeBox(const Chart& chart, const RegionData& region) {
    const Box& box = region.projection.box();
    const Point middle = box.middle();
    const double step = 1e-3 * box.extent();
    const double across = distance(chart.at(middle), chart.at({middle.x + step, middle.y}));
    const double up = distance(chart.at(middle), chart.at({middle.x, middle.y + step}));
    constexpr double mostSlender = 100; // the middle may be a pole, or no place at all
    const double aspect = across > 0 ? std::clamp(up / across, 1 / mostSlender, mostSlender) : 1;
    const double half = treeMargin * std::max(box.width(), box.height() * aspect) / 2;
    return {{middle.x - half, middle.y - half / aspect}, {middle.x + half, middle.y + half / aspect}};
}

} // namespace

RoadCells findRoadCells(const RegionData& region, const std::vector<std::vector<const Polyline*>>& lines,
                        Run& run) {
    const Chart chart(region);
    const double size = region.shape.span();
    Grower::Limits limits{coarsestShare * size, finestShare * size};
    if (region.crs)
        limits.finest = std::min(limits.finest, region.frame().toChord(finestMetres));

    std::vector<Segment> segments;
    for (int site = 0; site < sizeOf(lines); ++site) {
        for (const Polyline* line : lines[site]) {
            run.poll();
            addSegments(chart, *line, site, limits.finest, segments);
        }
    }
    std::vector<int> all(segments.size());
    std::iota(all.begin(), all.end(), 0);
    limits.finestCells = baseFinestCells + finestCellsPerSegment * segments.size();

    RoadCells cells{treeBox(chart, region), {}};
    Plot whole{cells.box};
    for (int k = 0; k < 4; ++k)
        whole.corners[k] = chart.at(cells.box.at(k & 1, k >> 1));
    std::atomic<std::size_t> count{0};
    std::vector<Grower::Tile> tiles;
    Grower(chart, segments, limits, count, run).grow(cells.root, whole, all, &tiles);
    const Box withinRim{cells.box.at(1.0 / tilesAcross, 1.0 / tilesAcross),
                        cells.box.at(1 - 1.0 / tilesAcross, 1 - 1.0 / tilesAcross)};
    // Whether the count passes its limit does not depend on the order of the tasks.
    for (;; limits.finest *= 2) {
        count = 0;
        run.forEach(sizeOf(tiles), [&](int k) {
            const Grower::Tile& tile = tiles[k];
            *tile.cell = {};
            if (withinRim.holds(tile.plot.box.middle()) && count <= limits.finestCells)
                Grower(chart, segments, limits, count, run).grow(*tile.cell, tile.plot, tile.near);
        });
        if (count <= limits.finestCells)
            return cells;
    }
}

} // namespace facilitycover
