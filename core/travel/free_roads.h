#pragma once

#include "travel/road_siting.h"
#include "travel/road_spots.h"

namespace facilitycover {

/// Anywhere along the allowed stretches.
class FreeRoads : public FreeGround {
public:
    /// `served` are the roads of which every point is served; none with demand.
    FreeRoads(const Graph& graph, const RoadSiting& siting, const std::vector<Stretch>& served);

    Spot anySite(Random& random) const override { return anySpotOf(graph_, siting_.stretches(), random); }
    bool offer(const Witnesses& witnesses, double target, Offers& offers, Allowance& allowance) override;
    std::vector<std::vector<Reach>> reachFrom(const Spots& sites, const Witnesses& witnesses, double limit,
                                              Allowance& allowance) override;
    Priced centre(const Witnesses& witnesses, Priced known, Allowance& allowance) override;

    bool isFree(int link) const { return isFree_[link] != 0; }

private:
    /// Where, going along a link, a witness comes within the target or drops out of it.
    struct Turn {
        double share = 0;
        bool isLoss = false;
        int witness = 0;
    };
    /// A stretch of a link along which the same witnesses are within the target.
    struct Cell {
        RoadPlace place;
        int turns = 0; ///< how many of the link's lie before it
    };
    /// The costs from a link's ends to each of some witnesses.
    struct Row {
        int link = 0;
        double least = 0; ///< that the worst of them costs from anywhere on the link
        std::vector<std::pair<double, double>> ends = {};
    };

    /// Makes costFrom() tell the costs to one witness, up to a limit. Returns the number of its nodes.
    int focusOn(const Witness& witness, double limit);
    double costFrom(int node) const { return focus_[node].index == stamp_ ? focus_[node].cost : infinity; }
    void addTurns(int index, const Spot& point, int witness, double target);
    std::vector<Cell> maximalCells(Allowance& allowance);
    void centreOn(const Row& row, const Witnesses& witnesses, Priced& best) const;

    const Graph& graph_;
    const RoadSiting& siting_;
    std::vector<char> isFree_;         ///< for each link
    std::vector<char> isAllServed_;    ///< likewise
    std::vector<double> longestWayIn_; ///< for each node, over the free links

    // Room to work in, for each node or link. It is left as it was found.
    std::vector<Reach> focus_; ///< with the stamp as the index
    int stamp_ = 0;
    std::vector<int> linkStamps_;
    std::vector<std::uint64_t> hashes_; ///< the sum of the keys of the witnesses within the target
    std::vector<int> slots_;
    std::vector<std::vector<Turn>> turns_;
    std::vector<int> reachedNodes_;
    std::vector<int> turningLinks_;
};

} // namespace facilitycover
