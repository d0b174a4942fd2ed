#include "proof/heavy_discs.h"

#include "proof/quad.h"
#include "proof/witnesses.h"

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

class TileSearch {
public:
    TileSearch(const Setting& setting, Allowance& allowance) : setting_(setting), allowance_(allowance) {}

    /// Some heavy disc about the tile, and usually one of the heaviest. Empty only if there is none.
    std::optional<Disc> find(const Tile& tile) {
        rim_.clear();
        for (const int witness : tile.witnesses)
            rim_.push_back({setting_.weighted.witnesses[witness], setting_.weighted.weights[witness]});
        Branch whole;
        whole.end = top_ = rim_.size();
        whole.allowed = setting_.problem.siting.outline() == nullptr;
        best_ = {{}, setting_.limit};
        descend(tile.quad, weigh(tile.quad, whole));
        return best_.load > setting_.limit ? std::optional(best_) : std::nullopt;
    }

private:
    struct Entry {
        Vec3 at;
        double weight = 0;
    };
    struct Branch {
        Vec3 middle;
        double sure = 0;       ///< the weight that every widened disc about the square holds
        double own = 0;        ///< what the widened disc about its middle holds
        double most = 0;       ///< what any disc about it can hold; at the finest level, the same
        std::size_t begin = 0; ///< in rim_, the witnesses that only some of the discs hold
        std::size_t end = 0;
        bool allowed = false; ///< all over
    };

    Branch weigh(const Quad& quad, const Branch& parent) {
        const Vec3 middle = quad.middle(setting_.problem.frame());
        const double inner = square(setting_.wideRadius() - quad.spread());
        const double own = square(setting_.wideRadius());
        const double outer = quad.half > setting_.finestHalf ? square(setting_.radius + quad.spread()) : own;
        Branch branch{middle, parent.sure, parent.sure, parent.sure, top_, top_, parent.allowed};
        rim_.resize(std::max(rim_.size(), top_ + parent.end - parent.begin));
        for (std::size_t k = parent.begin; k < parent.end; ++k) {
            const Entry entry = rim_[k];
            const double squared = squaredDistance(entry.at, middle);
            branch.sure += entry.weight * static_cast<double>(squared <= inner);
            branch.own += entry.weight * static_cast<double>(squared <= own);
            branch.most += entry.weight * static_cast<double>(squared <= outer);
            rim_[branch.end] = entry;
            branch.end += static_cast<int>(squared > inner) & static_cast<int>(squared <= outer);
        }
        top_ = branch.end;
        allowance_.spend(0.04 + 0.006 * static_cast<double>(parent.end - parent.begin));
        return branch;
    }

    void descend(const Quad& quad, Branch branch) {
        // Once a heavy disc is known, only a much heavier one is worth the search.
        if (branch.most <= best_.load + 1.5 * (best_.load - setting_.limit))
            return;
        const Siting& siting = setting_.problem.siting;
        if (!branch.allowed) {
            allowance_.spend(0.5);
            branch.allowed = !isNearOutline(*siting.outline(), branch.middle, quad.spread());
            if (branch.allowed && !siting.encloses(branch.middle))
                return;
        }
        const bool finest = quad.half <= setting_.finestHalf;
        if (branch.own > best_.load && (branch.allowed || finest || siting.encloses(branch.middle)))
            best_ = {branch.middle, branch.own};
        if (finest)
            return;
        const std::size_t top = top_;
        std::array<Branch, 4> quarters;
        for (int k = 0; k < 4; ++k)
            quarters[k] = weigh(quad.quarter(k), branch);
        std::array<int, 4> order{0, 1, 2, 3};
        std::sort(order.begin(), order.end(), [&](int a, int b) {
            return std::pair(quarters[a].most, a) > std::pair(quarters[b].most, b);
        });
        for (const int k : order)
            descend(quad.quarter(k), quarters[k]);
        top_ = top;
    }

    const Setting& setting_;
    Allowance& allowance_;
    std::vector<Entry> rim_; ///< a stack of the branches' lists
    std::size_t top_ = 0;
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
    std::vector<int> near;
    double weight = 0;
    for (const int witness : offered) {
        if (squaredDistance(setting.weighted.witnesses[witness], middle) <= reach) {
            near.push_back(witness);
            weight += setting.weighted.weights[witness];
        }
    }
    allowance.spend(0.3 + 0.007 * sizeOf(offered));
    if (weight <= setting.limit)
        return;
    if (quad.half <= setting.radius / 3) {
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
    // A sweep in order would take all the weight from one side of each disc.
    for (int k = 1; k < sizeOf(tiles); ++k)
        std::swap(tiles[k], tiles[random.below(k + 1)]);

    // Weights only fall, so a tile that is clear stays clear.
    Positions centres;
    TileSearch search(setting, allowance);
    const double reach = square(setting.wideRadius() * (1 + resolution / 100));
    for (const Tile& tile : tiles) {
        while (!allowance.isSpent()) {
            const std::optional<Disc> heavy = search.find(tile);
            if (!heavy)
                break;
            centres.push_back(heavy->centre);
            for (const int witness : tile.witnesses) {
                if (squaredDistance(weighted.witnesses[witness], heavy->centre) <= reach)
                    weighted.weights[witness] /= heavy->load;
            }
        }
    }
    if (allowance.isSpent())
        return std::nullopt;
    for (double& weight : weighted.weights)
        weight /= setting.limit;
    return centres;
}

} // namespace facilitycover
