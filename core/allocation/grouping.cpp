#include "allocation/grouping.h"

#include <queue>

namespace facilitycover {
namespace {

struct Member {
    Vec3 at;
    double weight = 0;
    int index = 0;
    int piece = 0;
};
using Members = std::vector<Member>;

struct Cell {
    int begin = 0;
    int end = 0;
    double urgency = 0;
    Vec3 centre;
    double Vec3::*axis = &Vec3::x;
    double middle = 0;

    bool operator<(const Cell& other) const {
        return std::tie(urgency, other.begin) < std::tie(other.urgency, begin);
    }
};

Cell cellOf(const Members& members, int begin, int end) {
    Box3 box;
    Vec3 moment;
    double weight = 0;
    for (int k = begin; k < end; ++k) {
        box.add(members[k].at);
        moment += members[k].at * members[k].weight;
        weight += members[k].weight;
    }
    const auto axis = box.longestAxis();
    const double urgency = end - begin > 1 ? weight * distance(box.low, box.high) : -1;
    return {begin, end, urgency, weight > 0 ? moment * (1 / weight) : box.middle(), axis, box.middle().*axis};
}

/// Unlike the standard library's, its order is the same everywhere.
int split(Members& members, const Cell& cell) {
    int low = cell.begin;
    for (int k = cell.begin; k < cell.end; ++k) {
        if (members[k].at.*cell.axis < cell.middle)
            std::swap(members[k], members[low++]);
    }
    return low > cell.begin && low < cell.end ? low : (cell.begin + cell.end) / 2;
}

} // namespace

Family groupsOf(const StudyCosts& costs, const Spots& spots, const std::vector<double>& weights,
                double most) {
    Members members;
    for (int k = 0; k < sizeOf(spots); ++k)
        members.push_back({spots[k].at, weights[k], k, costs.pieceOf(spots[k])});
    const auto byPiece = [](const Member& a, const Member& b) { return a.piece < b.piece; };
    if (!std::is_sorted(members.begin(), members.end(), byPiece))
        std::stable_sort(members.begin(), members.end(), byPiece);
    std::priority_queue<Cell> waiting;
    for (int begin = 0, end = 1; end <= sizeOf(members); ++end) {
        if (end == sizeOf(members) || members[end].piece != members[begin].piece)
            waiting.push(cellOf(members, std::exchange(begin, end), end));
    }
    while (!waiting.empty() && sizeOf(waiting) < most && waiting.top().urgency >= 0) {
        const Cell cell = waiting.top();
        waiting.pop();
        const int middle = split(members, cell);
        waiting.push(cellOf(members, cell.begin, middle));
        waiting.push(cellOf(members, middle, cell.end));
    }

    std::vector<Cell> cells;
    for (; !waiting.empty(); waiting.pop())
        cells.push_back(waiting.top());
    std::sort(cells.begin(), cells.end(), [](const Cell& a, const Cell& b) { return a.begin < b.begin; });
    Family groups(sizeOf(spots));
    for (const Cell& cell : cells) {
        const auto begin = members.begin() + cell.begin, end = members.begin() + cell.end;
        std::iter_swap(begin, std::min_element(begin, end, [&](const Member& a, const Member& b) {
                           return squaredDistance(a.at, cell.centre) < squaredDistance(b.at, cell.centre);
                       }));
        std::for_each(begin, end, [&](const Member& member) { groups.add(member.index); });
        groups.close();
    }
    return groups;
}

} // namespace facilitycover
