#include "geometry/segment_tree.h"

namespace facilitycover {
namespace {

constexpr int leafSize = 8;

} // namespace

SegmentTree::SegmentTree(std::vector<int> segments, const Ends& endsOf, double curvature)
    : segments_(std::move(segments)) {
    const auto boxOf = [&](int segment) {
        const auto [a, b] = endsOf(segment);
        const Box3 box = boxAround(a, b);
        // Twice the sag of a short chord, and no less than that of any.
        const Vec3 sag = Vec3{1, 1, 1} * (squaredDistance(a, b) * curvature / 4);
        return Box3{box.low - sag, box.high + sag};
    };
    std::vector<Entry> entries;
    entries.reserve(segments_.size());
    for (const int segment : segments_)
        entries.push_back({boxOf(segment).middle(), segment});
    if (!entries.empty())
        divide(entries, 0, sizeOf(entries), boxOf);
    nodes_.shrink_to_fit();
}

void SegmentTree::divide(std::vector<Entry>& entries, int begin, int end,
                         const std::function<Box3(int)>& boxOf) {
    const int index = sizeOf(nodes_);
    nodes_.push_back({{}, begin, end});
    if (end - begin <= leafSize) {
        for (int k = begin; k < end; ++k) {
            segments_[k] = entries[k].segment;
            nodes_[index].box.add(boxOf(segments_[k]));
        }
        return;
    }
    Box3 middles;
    for (int k = begin; k < end; ++k)
        middles.add(entries[k].middle);
    const auto axis = middles.longestAxis();
    const int half = begin + (end - begin) / 2;
    std::nth_element(entries.begin() + begin, entries.begin() + half, entries.begin() + end,
                     [&](const Entry& a, const Entry& b) { return a.middle.*axis < b.middle.*axis; });
    divide(entries, begin, half, boxOf);
    nodes_[index].second = sizeOf(nodes_);
    divide(entries, half, end, boxOf);
    nodes_[index].box = nodes_[index + 1].box;
    nodes_[index].box.add(nodes_[nodes_[index].second].box);
}

} // namespace facilitycover
