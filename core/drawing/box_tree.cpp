#include "drawing/box_tree.h"

#include "base/numbers.h"

namespace facilitycover {

BoxTree::BoxTree(const std::vector<Box>& boxes) {
    std::vector<Entry> entries;
    entries.reserve(boxes.size());
    for (const Box& box : boxes)
        entries.push_back({box.middle(), sizeOf(entries)});
    nodes_.reserve(2 * boxes.size());
    if (!entries.empty())
        divide(boxes, entries.begin(), entries.end());
}

void BoxTree::divide(const std::vector<Box>& boxes, Iterator begin, Iterator end) {
    const std::size_t index = nodes_.size();
    nodes_.push_back({boxes[begin->item], begin->item});
    if (end - begin == 1)
        return;
    Box middles;
    std::for_each(begin, end, [&](const Entry& entry) { middles.add(entry.middle); });
    const auto axis = middles.width() > middles.height() ? &Point::x : &Point::y;
    const auto half = begin + (end - begin) / 2;
    std::nth_element(begin, half, end,
                     [axis](const Entry& a, const Entry& b) { return a.middle.*axis < b.middle.*axis; });
    nodes_[index].axis = axis;
    nodes_[index].split = half->middle.*axis;
    divide(boxes, begin, half);
    nodes_[index].second = sizeOf(nodes_);
    divide(boxes, half, end);
    nodes_[index].box = nodes_[index + 1].box;
    nodes_[index].box.add(nodes_[nodes_[index].second].box);
}

} // namespace facilitycover
