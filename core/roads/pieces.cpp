#include "roads/graph.h"

#include "geometry/point_tree.h"

#include <numeric>

namespace facilitycover {
namespace {

template <class Keep>
void layArcs(Graph& graph, int nodeCount, const Keep& keep) {
    graph.firstArc.assign(nodeCount + 1, 0);
    for (const Link& link : graph.links) {
        graph.firstArc[link.from + 1] += keep(link) ? 1 : 0;
        graph.firstArc[link.to + 1] += keep(link) ? 1 : 0;
    }
    std::partial_sum(graph.firstArc.begin(), graph.firstArc.end(), graph.firstArc.begin());
    graph.arcs.resize(graph.firstArc.back());
    std::vector<int> next = graph.firstArc;
    for (int index = 0; index < sizeOf(graph.links); ++index) {
        if (const Link& link = graph.links[index]; keep(link)) {
            graph.arcs[next[link.from]++] = {link.to, index, link.way.onward, link.way.back};
            graph.arcs[next[link.to]++] = {link.from, index, link.way.back, link.way.onward};
        }
    }
}

/// The nodes in the order in which a depth-first search is done with them.
std::vector<int> finishingOrder(const Graph& graph) {
    std::vector<int> order, path, nextArc(graph.nodeCount(), -1);
    const auto enter = [&](int node) {
        if (nextArc[node] < 0) {
            nextArc[node] = graph.firstArc[node];
            path.push_back(node);
        }
    };
    for (int root = 0; root < graph.nodeCount(); ++root) {
        for (enter(root); !path.empty();) {
            const int node = path.back();
            if (nextArc[node] == graph.firstArc[node + 1]) {
                order.push_back(node);
                path.pop_back();
            } else if (const Arc& arc = graph.arcs[nextArc[node]++]; arc.out < infinity) {
                enter(arc.node);
            }
        }
    }
    return order;
}

/// A search then finds its nodes in the cache. No result depends on the numbers.
void numberNodesByPlace(Graph& graph, int nodeCount) {
    Positions positions(nodeCount);
    for (const Link& link : graph.links) {
        positions[link.from] = graph.positions[link.first];
        positions[link.to] = graph.positions[link.last];
    }
    const std::vector<int> ranks = PointTree(positions).ranks();
    for (Link& link : graph.links) {
        link.from = ranks[link.from];
        link.to = ranks[link.to];
    }
}

} // namespace

/// Pieces are the strongly connected components, found as Kosaraju does.
void findPieces(Graph& graph, int nodeCount) {
    layArcs(graph, nodeCount, [](const Link&) { return true; });
    const std::vector<int> order = finishingOrder(graph);
    std::vector<int> pieceOf(nodeCount, -1), waiting;
    for (auto root = order.rbegin(); root != order.rend(); ++root) {
        if (pieceOf[*root] >= 0)
            continue;
        const int piece = pieceOf[*root] = sizeOf(graph.pieceLengths);
        graph.pieceLengths.push_back(0);
        for (waiting = {*root}; !waiting.empty();) {
            const int node = waiting.back();
            waiting.pop_back();
            graph.forArcsOf(node, [&](const Arc& arc) {
                if (arc.in < infinity && pieceOf[arc.node] < 0) {
                    pieceOf[arc.node] = piece;
                    waiting.push_back(arc.node);
                }
            });
        }
    }
    for (Link& link : graph.links) {
        if (pieceOf[link.from] == pieceOf[link.to]) {
            link.piece = pieceOf[link.from];
            graph.pieceLengths[link.piece] += link.way.length;
        }
    }
    numberNodesByPlace(graph, nodeCount);
    layArcs(graph, nodeCount, [](const Link& link) { return link.piece >= 0; });
}

} // namespace facilitycover
