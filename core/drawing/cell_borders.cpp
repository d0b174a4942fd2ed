/// \file
/// Marching squares on the dual of a quadtree. The middles of the leaves around
/// each of the tree's vertices make a convex face, and these faces tile the map. A border passes once
/// between each two neighbouring middles of different sites. Thinning only slides it along those gates, so
/// borders cannot come to cross.

#include "drawing/cell_borders.h"

#include "drawing/rings.h"

#include <deque>
#include <map>

namespace facilitycover {
namespace {

/// As shares of the way between two middles: how far a border keeps from them, and how far it may slide.
constexpr double gatePost = 0.02;
constexpr double gatePlay = 0.15;
constexpr std::size_t gatesPerPoll = 16384;

struct Leaf {
    const RoadCell* cell = nullptr;
    Box box;

    Leaf quarter(int k) const {
        return cell->quarters ? Leaf{&(*cell->quarters)[k], quarterOf(box, k)} : *this;
    }
};

/// The cells to the left and to the right of a border, which runs so that the greater site is on its left.
using GateName = std::pair<const RoadCell*, const RoadCell*>;

/// Where a border enters a face.
struct Gate {
    GateName name;
    Point left; ///< the middles of the two cells
    Point right;
    GateName next = {}; ///< where it leaves the face, unless it ends there
    int junction = -1;  ///< where it ends

    /// Where the two leads, taken as linear, reach 0; and then moved by `slide`.
    Point at(double slide = 0) const {
        const double sum = name.first->lead + name.second->lead;
        const double share = name.second->site >= 0 && sum > 0 ? name.first->lead / sum : 0.5;
        return between(
            left, right,
            std::clamp(std::clamp(share, 2 * gatePost, 1 - 2 * gatePost) + slide, gatePost, 1 - gatePost));
    }
};

struct Border {
    Line line;
    int left = 0; ///< sites
    int right = 0;
    int from = -1; ///< junctions; -1 for a ring
    int to = -1;
};

class Tracer {
public:
    Tracer(const RoadCells& cells, const Run& run) : run_(run) { visitCell({&cells.root, cells.box}); }

    std::vector<Border> borders() {
        byName_.reserve(gates_.size());
        for (const Gate& gate : gates_)
            byName_.emplace_back(gate.name, sizeOf(byName_));
        std::sort(byName_.begin(), byName_.end());
        used_.resize(gates_.size());
        std::vector<Border> found;
        for (const auto& [junction, gate] : departures_)
            found.push_back(follow(indexOf(gate), junction));
        for (int k = 0; k < sizeOf(gates_); ++k)
            if (!used_[k])
                found.push_back(follow(k, -1));
        return found;
    }

private:
    // The three visits reach each vertex of the tree once: within a cell, along a side, and at a corner.
    void visitCell(const Leaf& leaf) {
        if (!leaf.cell->quarters)
            return;
        const std::array<Leaf, 4> parts{leaf.quarter(0), leaf.quarter(1), leaf.quarter(2), leaf.quarter(3)};
        for (const Leaf& part : parts)
            visitCell(part);
        for (const int way : {1, 2})
            for (const int low : {0, 3 - way})
                visitSide(parts[low], parts[low + way], way);
        visitCorner(parts);
    }

    /// `high` is to the east of `low` if `way` is 1, and to the north if it is 2.
    void visitSide(const Leaf& low, const Leaf& high, int way) {
        if (!low.cell->quarters && !high.cell->quarters)
            return;
        std::array<Leaf, 4> parts;
        for (const int k : {0, 3 - way}) {
            parts[k] = low.quarter(k + way);
            parts[k + way] = high.quarter(k);
            visitSide(parts[k], parts[k + way], way);
        }
        visitCorner(parts);
    }

    void visitCorner(std::array<Leaf, 4> parts) {
        for (int k = 0; k < 4; ++k)
            while (parts[k].cell->quarters)
                parts[k] = parts[k].quarter(3 - k);
        const auto site = [&](int k) { return parts[k].cell->site; };
        if (site(0) != site(1) || site(0) != site(2) || site(0) != site(3))
            crossFace({parts[0], parts[1], parts[3], parts[2]});
    }

    /// The corners go anticlockwise. One leaf may be two of them.
    void crossFace(const std::array<Leaf, 4>& corners) {
        const auto site = [&](int k) { return corners[k % 4].cell->site; };
        const auto enters = [&](int side) { return site(side) > site(side + 1); };
        const auto gateOn = [&](int side) {
            const Leaf& left = corners[(enters(side) ? side : side + 1) % 4];
            const Leaf& right = corners[(enters(side) ? side + 1 : side) % 4];
            return Gate{{left.cell, right.cell}, left.box.middle(), right.box.middle()};
        };
        const auto join = [&](int one, int other) {
            add(gateOn(enters(one) ? one : other)).next = gateOn(enters(one) ? other : one).name;
        };
        std::array<int, 4> sides{};
        int count = 0;
        for (int side = 0; side < 4; ++side)
            if (site(side) != site(side + 1))
                sides[count++] = side;

        if (count == 2) {
            join(sides[0], sides[1]);
        } else if (count == 4 && (site(0) == site(2) || site(1) == site(3))) {
            // A site with two opposite corners keeps the middle, so that it never touches itself.
            const int first = site(0) == site(2) ? 0 : 1;
            join(first, first + 1);
            join(first + 2, (first + 3) % 4);
        } else {
            Point mean;
            for (int k = 0; k < count; ++k) {
                const Gate gate = gateOn(sides[k]);
                mean = mean + gate.at() * (1.0 / count);
                if (enters(sides[k]))
                    add(gate).junction = sizeOf(junctions_);
                else
                    departures_.emplace_back(sizeOf(junctions_), gate.name);
            }
            junctions_.push_back(mean);
        }
    }

    Gate& add(const Gate& gate) {
        if (gates_.size() % gatesPerPoll == 0)
            run_.poll();
        return gates_.emplace_back(gate);
    }

    int indexOf(const GateName& name) const {
        return std::lower_bound(byName_.begin(), byName_.end(), std::pair(name, 0))->second;
    }

    Border follow(int first, int junction) {
        run_.poll();
        Border border{{}, gates_[first].name.first->site, gates_[first].name.second->site, junction};
        Line line;
        std::vector<const Gate*> passed; // for each vertex
        if (junction >= 0) {
            line.push_back(junctions_[junction]);
            passed.push_back(nullptr);
        }
        for (int k = first; !used_[k]; k = border.to < 0 ? indexOf(gates_[k].next) : k) {
            used_[k] = true;
            line.push_back(gates_[k].at());
            passed.push_back(&gates_[k]);
            border.to = gates_[k].junction;
        }
        line.push_back(border.to >= 0 ? junctions_[border.to] : line.front());
        border.line = thinned(line, [&](Point from, Point to, int k) {
            const Point left = passed[k]->at(-gatePlay), right = passed[k]->at(gatePlay);
            return cross(to - from, left - from) > 0 && cross(to - from, right - from) < 0;
        });
        return border;
    }

    const Run& run_;
    std::deque<Gate> gates_;
    std::vector<Point> junctions_;
    std::vector<std::pair<int, GateName>> departures_;
    std::vector<std::pair<GateName, int>> byName_;
    std::vector<bool> used_;
};

} // namespace

std::vector<std::vector<Line>> traceCellBorders(const RoadCells& cells, int siteCount, const Run& run) {
    std::vector<std::vector<Line>> rings(siteCount);
    // A site leaves a junction by one border only.
    std::vector<std::map<int, Border>> leaving(siteCount);
    const auto keep = [&](const Border& border) {
        if (border.left >= 0 && border.from < 0)
            rings[border.left].push_back(border.line);
        else if (border.left >= 0)
            leaving[border.left].emplace(border.from, border);
    };
    for (const Border& border : Tracer(cells, run).borders()) {
        keep(border);
        keep({{border.line.rbegin(), border.line.rend()}, border.right, border.left, border.to, border.from});
    }
    for (int site = 0; site < siteCount; ++site) {
        std::map<int, Border>& open = leaving[site];
        while (!open.empty()) {
            Line& ring = rings[site].emplace_back(1, open.begin()->second.line.front());
            for (auto next = open.begin(); next != open.end();) {
                ring.insert(ring.end(), next->second.line.begin() + 1, next->second.line.end());
                const int junction = next->second.to;
                open.erase(next);
                next = open.find(junction);
            }
        }
    }
    return rings;
}

} // namespace facilitycover
