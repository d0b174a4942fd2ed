#include "moving/densify.h"

namespace facilitycover {
namespace {

/// Enough splits to bring an edge around the Earth down to centimetres. What still bends is a tear.
constexpr int maxSplits = 40;
/// Edges are probed off centre, where an S-shaped bend does not cross its chord.
constexpr double probeAt = 0.4;

} // namespace

std::optional<Line> Densifier::carry(const Line& source) const {
    Line images;
    std::optional<Vertex> previous;
    for (const Point corner : source) {
        const std::optional<Vertex> next = vertex(corner);
        if (!next || (previous && !appendEdge(images, *previous, *next, 0)))
            return std::nullopt;
        if (!previous)
            images.push_back(next->image);
        previous = next;
    }
    return images;
}

std::optional<Densifier::Vertex> Densifier::vertex(Point source) const {
    const std::optional<Point> image = reprojection_.point(source);
    return image ? std::optional(Vertex{source, *image}) : std::nullopt;
}

/// `images` ends with the image of `from`.
bool Densifier::appendEdge(Line& images, const Vertex& from, const Vertex& to, int depth) const {
    const Point start = images.back();
    const auto continued = [&](Point image) {
        if (fullTurn_ > 0)
            image.x += fullTurn_ * std::round((start.x - image.x) / fullTurn_);
        return image;
    };
    // Neighbours walk a shared edge in opposite directions, and must split it alike.
    const bool forward = std::pair(from.source.x, from.source.y) < std::pair(to.source.x, to.source.y);
    const std::optional<Vertex> probe =
        vertex(forward ? between(from.source, to.source, probeAt) : between(to.source, from.source, probeAt));
    if (!probe)
        return false;

    const Point end = continued(to.image);
    const Point middle = continued(probe->image);
    // Across a tear the probe stays with one end, however short the edge becomes.
    const double length = distance(start, end);
    const bool torn = fullTurn_ == 0 && length > tolerance_ &&
                      std::min(distance(middle, start), distance(middle, end)) < length / 10;
    if (torn || distanceToSegment(middle, start, end) > tolerance_) {
        if (depth < maxSplits)
            return appendEdge(images, from, *probe, depth + 1) && appendEdge(images, *probe, to, depth + 1);
        if (fullTurn_ == 0)
            return false;
    }
    images.push_back(end);
    return true;
}

} // namespace facilitycover
