#include "proof/heavy_discs.h"

#include "proof/quad.h"
#include "proof/witnesses.h"

#include <Eigen/Core>

namespace facilitycover {
namespace {

/// A square that is searched on its own, and the witnesses within reach of it.
struct Tile {
    Quad quad;
    std::vector<int> witnesses;
};

struct Setting {
    const Problem& problem;
    const Weighted& weighted;
    double radius;
    double finestHalf; ///< of the squares at which the search ends
    double limit;      ///< a disc that holds more is heavy

    double wideRadius() const { return radius + finestHalf * Quad::diagonal; }
};

struct Disc {
    Vec3 centre;
    double load = 0;
};

/// Witnesses and their weights, laid out flat.
struct Entries {
    std::vector<double> x, y, z, weight;

    void makeRoom(std::size_t size) {
        if (size > x.size()) {
            for (std::vector<double>* column : {&x, &y, &z, &weight})
                column->resize(2 * size);
        }
    }
};

/// What the discs about a point hold, for two squared radii.
struct Loads {
    double narrow = 0;
    double wide = 0;
};

/// The hot loop. Four sums run side by side, so vectors of any width add in the same order.
std::array<Loads, 4> loadsAbout(const std::array<Vec3, 4>& centres, double narrow, double wide,
                                const Entries& entries, std::size_t begin, std::size_t end) {
    using Lanes = Eigen::Array4d;
    const Lanes x(centres[0].x, centres[1].x, centres[2].x, centres[3].x);
    const Lanes y(centres[0].y, centres[1].y, centres[2].y, centres[3].y);
    const Lanes z(centres[0].z, centres[1].z, centres[2].z, centres[3].z);
    std::array<double, 4> inNarrow{};
    std::array<double, 4> inWide{};
    for (std::size_t k = begin; k < end; ++k) {
        const double weight = entries.weight[k];
        const Lanes squared =
            (x - entries.x[k]).square() + (y - entries.y[k]).square() + (z - entries.z[k]).square();
#pragma GCC unroll 1
        for (int lane = 0; lane < 4; ++lane) {
            inNarrow[lane] += squared[lane] <= narrow ? weight : 0.0;
            inWide[lane] += squared[lane] <= wide ? weight : 0.0;
        }
    }
    return {{{inNarrow[0], inWide[0]},
             {inNarrow[1], inWide[1]},
             {inNarrow[2], inWide[2]},
             {inNarrow[3], inWide[3]}}};
}

class TileSearch {
public:
    TileSearch(const Setting& setting, std::vector<double>& weights, Allowance& allowance)
        : setting_(setting), weights_(weights), allowance_(allowance) {}

    /// Lowers weights until no disc about the tile is heavy, and notes the centres of those that were.
    void lighten(const Tile& tile, Positions& centres) {
        const Positions& witnesses = setting_.weighted.witnesses;
        const std::size_t size = tile.witnesses.size();
        rim_.makeRoom(size);
        for (std::size_t k = 0; k < size; ++k) {
            const Vec3& at = witnesses[tile.witnesses[k]];
            rim_.x[k] = at.x;
            rim_.y[k] = at.y;
            rim_.z[k] = at.z;
            rim_.weight[k] = weights_[tile.witnesses[k]];
        }
        const double reach = square(setting_.wideRadius() + (setting_.wideRadius() - setting_.radius) / 100);
        while (!allowance_.isSpent()) {
            best_ = {{}, setting_.limit};
            divide(tile.quad, {0, 0, size, setting_.problem.siting.outline() == nullptr});
            if (best_.load <= setting_.limit)
                break;
            centres.push_back(best_.centre);
            const double share = 1 / best_.load;
            for (std::size_t k = 0; k < size; ++k)
                rim_.weight[k] *= squaredDistance(at(k), best_.centre) <= reach ? share : 1;
        }
        for (std::size_t k = 0; k < size; ++k)
            weights_[tile.witnesses[k]] = rim_.weight[k];
        allowance_.spend(0.005 * static_cast<double>(size));
    }

private:
    struct Branch {
        double sure = 0;       ///< the weight that every widened disc about the square holds
        std::size_t begin = 0; ///< in rim_, the witnesses that only some of the discs hold
        std::size_t end = 0;
        bool allowed = false; ///< all over
    };

    Vec3 at(std::size_t k) const { return {rim_.x[k], rim_.y[k], rim_.z[k]}; }

    /// Finds some heavy disc about the square, if there is one, and usually one of the heaviest.
    void divide(const Quad& quad, const Branch& branch) {
        const Siting& siting = setting_.problem.siting;
        const bool finest = quad.half / 2 <= setting_.finestHalf;
        const double spread = quad.spread() / 2;
        std::array<Vec3, 4> middles;
        for (int k = 0; k < 4; ++k)
            middles[k] = quad.quarter(k).middle(setting_.problem.frame());
        // The widened disc about a quarter's middle, and one that holds all that any disc about it can.
        const double own = square(setting_.wideRadius());
        const double outer = finest ? own : square(setting_.radius + spread);
        const std::array<Loads, 4> loads = loadsAbout(middles, own, outer, rim_, branch.begin, branch.end);
        allowance_.spend(0.08 + 0.004 * static_cast<double>(branch.end - branch.begin));

        std::array<int, 4> order{0, 1, 2, 3};
        std::sort(order.begin(), order.end(),
                  [&](int a, int b) { return std::pair(loads[a].wide, a) > std::pair(loads[b].wide, b); });
        for (const int k : order) {
            // Once a heavy disc is known, only a much heavier one is worth the search.
            if (branch.sure + loads[k].wide <= best_.load + 6 * (best_.load - setting_.limit))
                return;
            bool allowed = branch.allowed;
            if (!allowed) {
                allowance_.spend(0.5);
                allowed = !isNearOutline(*siting.outline(), middles[k], spread);
                if (allowed && !siting.encloses(middles[k]))
                    continue;
            }
            const double load = branch.sure + loads[k].narrow;
            if (load > best_.load && (allowed || finest || siting.encloses(middles[k])))
                best_ = {middles[k], load};
            if (!finest) {
                Branch quarter = sift(branch, middles[k], square(setting_.wideRadius() - spread), outer);
                quarter.allowed = allowed;
                divide(quad.quarter(k), quarter);
            }
        }
    }

    /// Keeps the witnesses between two squared radii, after those of the parent.
    Branch sift(const Branch& parent, const Vec3& middle, double inner, double outer) {
        rim_.makeRoom(2 * parent.end - parent.begin);
        double sure = parent.sure;
        std::size_t end = parent.end;
        for (std::size_t k = parent.begin; k < parent.end; ++k) {
            const Vec3 witness = at(k);
            const double weight = rim_.weight[k];
            const double squared = squaredDistance(witness, middle);
            // A table, since compilers turn a product with a truth value into a branch.
            const std::array<double, 2> held{0, weight};
            sure += held[static_cast<int>(squared <= inner)];
            rim_.x[end] = witness.x;
            rim_.y[end] = witness.y;
            rim_.z[end] = witness.z;
            rim_.weight[end] = weight;
            end += static_cast<int>(squared > inner) & static_cast<int>(squared <= outer);
        }
        allowance_.spend(0.003 * static_cast<double>(parent.end - parent.begin));
        return {sure, parent.end, end};
    }

    const Setting& setting_;
    std::vector<double>& weights_;
    Allowance& allowance_;
    Entries rim_; ///< a stack of the branches' lists
    Disc best_;
};

/// Divides a square into tiles, leaving out those where no disc can be heavy.
void divide(const Setting& setting, const Quad& quad, const std::vector<int>& offered,
            std::vector<Tile>& tiles, Allowance& allowance) {
    const Frame& frame = setting.problem.frame();
    if (quad.isOffFace(frame) || allowance.isSpent())
        return;
    const Vec3 middle = quad.middle(frame);
    const double reach = square(setting.wideRadius() + quad.spread());
    std::vector<int> near(offered.size());
    int size = 0;
    for (const int witness : offered) {
        near[size] = witness;
        size += static_cast<int>(squaredDistance(setting.weighted.witnesses[witness], middle) <= reach);
    }
    near.resize(size);
    double weight = 0;
    for (const int witness : near)
        weight += setting.weighted.weights[witness];
    allowance.spend(0.3 + 0.003 * sizeOf(offered));
    if (weight <= setting.limit)
        return;
    if (quad.half <= setting.radius * 0.4) {
        tiles.push_back({quad, std::move(near)});
        return;
    }
    for (int k = 0; k < 4; ++k)
        divide(setting, quad.quarter(k), near, tiles, allowance);
}

std::vector<Tile> tilesOf(const Setting& setting, Allowance& allowance) {
    std::vector<int> weighty;
    double extent = 0;
    for (int witness = 0; witness < sizeOf(setting.weighted.witnesses); ++witness) {
        if (setting.weighted.weights[witness] > 0)
            weighty.push_back(witness);
        extent = std::max(extent, norm(setting.weighted.witnesses[witness]) + setting.wideRadius());
    }
    std::vector<Tile> tiles;
    for (const Quad& quad : quadsAround(setting.problem.frame(), extent, setting.finestHalf))
        divide(setting, quad, weighty, tiles, allowance);
    return tiles;
}

} // namespace

std::optional<Positions> lightenHeavyDiscs(const Problem& problem, Weighted& weighted, double radius,
                                           double resolution, Random& random, Allowance& allowance) {
    const Setting setting{problem, weighted, radius, resolution * radius / Quad::diagonal, 1 + resolution};
    std::vector<Tile> tiles = tilesOf(setting, allowance);
    // Each half of the tiles lightens weights of its own, and the lesser of the two fits both.
    struct Half {
        std::vector<double> weights;
        Random random;
        Allowance allowance;
        Positions centres;
    };
    // That wastes weight where they meet, which in a small problem is everywhere.
    constexpr int leastTilesToShare = 400;
    const int parts = sizeOf(tiles) < leastTilesToShare ? 1 : 2;
    std::vector<Half> halves;
    halves.reserve(parts);
    for (int part = 0; part < parts; ++part)
        halves.push_back({weighted.weights, Random(random.next()), {allowance.left(), allowance.run()}, {}});
    allowance.run().forEach(parts, [&](int part) {
        Half half = std::move(halves[part]);
        const int first = sizeOf(tiles) * part / parts;
        const int last = sizeOf(tiles) * (part + 1) / parts;
        // A sweep in order would take all the weight from one side of each disc.
        for (int k = first + 1; k < last; ++k)
            std::swap(tiles[k], tiles[first + half.random.below(k - first + 1)]);
        // Weights only fall, so a tile that is clear stays clear.
        TileSearch search(setting, half.weights, half.allowance);
        for (int k = first; k < last; ++k)
            search.lighten(tiles[k], half.centres);
        halves[part] = std::move(half);
    });

    Positions centres;
    bool finished = !allowance.isSpent();
    for (Half& half : halves) {
        finished = finished && !half.allowance.isSpent();
        allowance.spend(half.allowance.spent());
        centres.insert(centres.end(), half.centres.begin(), half.centres.end());
        for (int k = 0; k < sizeOf(half.weights); ++k)
            weighted.weights[k] = std::min(weighted.weights[k], half.weights[k]);
    }
    if (!finished)
        return std::nullopt;
    for (double& weight : weighted.weights)
        weight /= setting.limit;
    return centres;
}

} // namespace facilitycover
