#include "travel/road_search.h"

#include <numeric>

namespace facilitycover {

RoadSearch::RoadSearch(const Graph& graph, Spots targets, Sought sought)
    : graph_(graph), targets_(std::move(targets)), isBack_(sought == Sought::Sites),
      firstAtNode_(graph.nodeCount() + 1) {
    Family links(sizeOf(graph.links));
    for (const Spot& target : targets_) {
        links.add(target.link);
        links.close();
    }
    onLink_ = links.transposed();

    const auto forEnds = [&](const auto& visit) {
        for (int k = 0; k < sizeOf(targets_); ++k) {
            const Spot& target = targets_[k];
            const Link& link = graph.links[target.link];
            for (const double end : {0.0, 1.0}) {
                // To a node itself, the way along the link is one of those that a search finds.
                if (const double cost = costAlong(target.link, end, target.share);
                    cost < infinity && target.share != 1 - end)
                    visit(end == 0 ? link.from : link.to, Reach{k, target.leg + cost});
            }
        }
    };
    forEnds([&](int node, const Reach&) { ++firstAtNode_[node]; });
    std::partial_sum(firstAtNode_.begin(), firstAtNode_.end(), firstAtNode_.begin());
    atNodes_.resize(firstAtNode_.back());
    forEnds([&](int node, const Reach& reach) { atNodes_[--firstAtNode_[node]] = reach; });
}

std::unique_ptr<RoadSearch::Room> RoadSearch::borrowRoom() const {
    const std::lock_guard lock(mutex_);
    if (idleRooms_.empty())
        return std::make_unique<Room>(Room{Sweep(graph_), std::vector<int>(targets_.size(), -1)});
    std::unique_ptr<Room> room = std::move(idleRooms_.back());
    idleRooms_.pop_back();
    return room;
}

void RoadSearch::giveBack(std::unique_ptr<Room> room) const {
    const std::lock_guard lock(mutex_);
    idleRooms_.push_back(std::move(room));
}

} // namespace facilitycover
