#pragma once

#include "base/label.h"
#include "base/prefetch.h"
#include "roads/frontier.h"
#include "roads/graph.h"

namespace facilitycover {

/// Dijkstra's search. It takes time only for the nodes that it reaches, however large the graph.
class Sweep {
public:
    explicit Sweep(const Graph& graph) : graph_(graph), labels_(graph.nodeCount()) {}

    void clear() {
        for (const int node : reached_)
            labels_[node] = {};
        reached_.clear();
        waiting_.clear();
    }

    void offer(int node, const Label& label) {
        Label& own = labels_[node];
        if (!label.beats(own))
            return;
        if (own.site < 0) {
            reached_.push_back(node);
            prefetch(graph_.arcs.data() + graph_.firstArc[node]);
            prefetch(graph_.arcs.data() + graph_.firstArc[node + 1]);
        }
        own = label;
        waiting_.push({label.cost, node});
    }

    /// Settles nodes in the order of their costs, along Arc::out or Arc::in, while `settle(node, cost)`
    /// returns true. A node comes again when a lower site ties for it.
    template <class Settle>
    void run(double Arc::*direction, const Settle& settle) {
        while (!waiting_.isEmpty()) {
            const Frontier::Entry next = waiting_.pop();
            const Label label = labels_[next.node];
            if (next.cost != label.cost)
                continue;
            if (!settle(next.node, label.cost))
                return;
            graph_.forArcsOf(next.node, [&](const Arc& arc) { offer(arc.node, label.plus(arc.*direction)); });
        }
    }

    const Label& operator[](int node) const { return labels_[node]; }
    /// What the search has cost so far, in the units of an Allowance.
    double work() const {
        return sizeOf(reached_) * (0.09 + 0.008 * sizeOf(graph_.arcs) / graph_.nodeCount());
    }

private:
    const Graph& graph_;
    std::vector<Label> labels_;
    std::vector<int> reached_;
    Frontier waiting_;
};

} // namespace facilitycover
