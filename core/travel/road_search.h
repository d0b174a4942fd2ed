#pragma once

#include "roads/sweep.h"
#include "travel/finder.h"
#include "travel/road_spots.h"

#include <memory>
#include <mutex>

namespace facilitycover {

/// Searches back from a served point, which gives its cost from every place for a site; or onward from a site
/// to the customers. Threads may share it.
class RoadSearch : public Finder {
public:
    RoadSearch(const Graph& graph, Spots targets, Sought sought);

    const Spots& targets() const { return targets_; }
    double near(const Spots& from, double limit, std::vector<Reach>& found) const override {
        return near(from, limit, found, [](int, double) {});
    }

    /// Also visits the nodes within the limit, nearest first.
    template <class VisitNode>
    double near(const Spots& from, double limit, std::vector<Reach>& found,
                const VisitNode& visitNode) const {
        found.clear();
        std::unique_ptr<Room> room = borrowRoom();
        const double work = search(*room, from, limit, visitNode, [&](int target, double cost) {
            if (int& slot = room->slots[target]; slot < 0) {
                slot = sizeOf(found);
                found.push_back({target, cost});
            } else {
                found[slot].cost = std::min(found[slot].cost, cost);
            }
        });
        for (const Reach& reach : found)
            room->slots[reach.index] = -1;
        giveBack(std::move(room));
        return work + 0.025 * sizeOf(found);
    }

    /// Visits the nodes within the limit, nearest first, and the targets, perhaps more than once. The
    /// visitors may lower the limit. Returns the work.
    template <class VisitNode, class VisitTarget>
    double from(const Spot& spot, const double& limit, const VisitNode& visitNode,
                const VisitTarget& visitTarget) const {
        std::unique_ptr<Room> room = borrowRoom();
        const double work = search(*room, {spot}, limit, visitNode, visitTarget);
        giveBack(std::move(room));
        return work;
    }

private:
    struct Room {
        Sweep sweep;
        std::vector<int> slots; ///< for each target, its place among those found
    };

    /// Between the spot that a search is from and one that it finds, on one link.
    double costAlong(int link, double start, double end) const {
        return isBack_ ? graph_.links[link].cost(end, start) : graph_.links[link].cost(start, end);
    }

    template <class VisitNode, class VisitTarget>
    double search(Room& room, const Spots& from, const double& limit, const VisitNode& visitNode,
                  const VisitTarget& visitTarget) const {
        const auto offer = [&](int target, double cost) {
            if (cost <= limit && cost < infinity)
                visitTarget(target, cost);
        };
        for (const Spot& spot : from) {
            for (const int target : onLink_[spot.link])
                offer(target, targets_[target].leg +
                                  (costAlong(spot.link, spot.share, targets_[target].share) + spot.leg));
            const Link& own = graph_.links[spot.link];
            room.sweep.offer(own.from, {costAlong(spot.link, spot.share, 0) + spot.leg, 0});
            room.sweep.offer(own.to, {costAlong(spot.link, spot.share, 1) + spot.leg, 0});
        }
        room.sweep.run(isBack_ ? &Arc::in : &Arc::out, [&](int node, double cost) {
            if (cost > limit)
                return false;
            visitNode(node, cost);
            for (int k = firstAtNode_[node]; k < firstAtNode_[node + 1]; ++k)
                offer(atNodes_[k].index, atNodes_[k].cost + cost);
            return true;
        });
        const double work = 0.5 * sizeOf(from) + room.sweep.work();
        room.sweep.clear();
        return work;
    }

    std::unique_ptr<Room> borrowRoom() const;
    void giveBack(std::unique_ptr<Room> room) const;

    const Graph& graph_;
    const Spots targets_;
    const bool isBack_;
    Family onLink_;
    std::vector<Reach> atNodes_; ///< for each node in turn, the targets on its links
    std::vector<int> firstAtNode_;
    mutable std::mutex mutex_;
    mutable std::vector<std::unique_ptr<Room>> idleRooms_;
};

} // namespace facilitycover
