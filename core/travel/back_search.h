#pragma once

#include "roads/sweep.h"
#include "travel/road_spots.h"

#include <map>
#include <mutex>

namespace facilitycover {

/// Searches back from a point, which gives its cost from every place for a site. Threads may share it.
class BackSearch {
public:
    BackSearch(const Graph& graph, Spots candidates) : graph_(graph), candidates_(std::move(candidates)) {
        if (candidates_.empty())
            return;
        Family nodes(graph_.nodeCount());
        for (const Spot& candidate : candidates_) {
            const Link& link = graph_.links[candidate.link];
            onLink_.emplace(candidate.link, candidate.index);
            // From a node itself, the way along the link is one of those that a search finds.
            if (candidate.share < 1)
                nodes.add(link.from);
            if (candidate.share > 0)
                nodes.add(link.to);
            nodes.close();
        }
        atNode_ = nodes.transposed();
    }

    const Spots& candidates() const { return candidates_; }

    /// Visits the nodes that reach a point within the limit, nearest first, and the candidates, perhaps more
    /// than once. The visitors may lower the limit. Returns the work.
    template <class VisitNode, class VisitCandidate>
    double from(const Spot& point, const double& limit, const VisitNode& visitNode,
                const VisitCandidate& visitCandidate) const {
        const auto offer = [&](int index, double fromStart, double fromEnd) {
            const Spot& candidate = candidates_[index];
            const double cost =
                candidate.leg + costToWitness(graph_, placeOf(candidate), point, fromStart, fromEnd);
            if (cost <= limit)
                visitCandidate(index, cost);
        };
        for (auto [on, end] = onLink_.equal_range(point.link); on != end; ++on)
            offer(on->second, infinity, infinity);
        std::unique_ptr<Sweep> sweep = borrowSweep();
        const Link& own = graph_.links[point.link];
        sweep->offer(own.from, {own.cost(0, point.share) + point.leg, 0});
        sweep->offer(own.to, {own.cost(1, point.share) + point.leg, 0});
        sweep->run(&Arc::in, [&](int node, double cost) {
            if (cost > limit)
                return false;
            visitNode(node, cost);
            for (int k = 0; !candidates_.empty() && k < atNode_[node].size(); ++k) {
                const int index = atNode_[node].first[k];
                const Link& link = graph_.links[candidates_[index].link];
                offer(index, link.from == node ? cost : infinity, link.to == node ? cost : infinity);
            }
            return true;
        });
        const double work = 0.5 + sweep->work();
        sweep->clear();
        const std::lock_guard lock(mutex_);
        idleSweeps_.push_back(std::move(sweep));
        return work;
    }

private:
    std::unique_ptr<Sweep> borrowSweep() const {
        const std::lock_guard lock(mutex_);
        if (idleSweeps_.empty())
            return std::make_unique<Sweep>(graph_);
        std::unique_ptr<Sweep> sweep = std::move(idleSweeps_.back());
        idleSweeps_.pop_back();
        return sweep;
    }

    const Graph& graph_;
    const Spots candidates_;
    Family atNode_; ///< the candidates on each node's links
    std::multimap<int, int> onLink_;
    mutable std::mutex mutex_;
    mutable std::vector<std::unique_ptr<Sweep>> idleSweeps_;
};

} // namespace facilitycover
