#include "roads/loose_ends.h"

#include "base/cancellation.h"
#include "geometry/point_tree.h"
#include "geometry/segment_tree.h"

#include <map>
#include <tuple>

namespace facilitycover {
namespace {

/// A road that an end leads to within this many tolerances is its own, or one that it meets already.
constexpr double detour = 3;
/// Real dead ends stop farther than this from the next road's centre line.
constexpr double nearMissMetres = 1.5;
/// The same in the plane, as a share of the mean segment.
constexpr double nearMissShare = 0.01;
/// An end that is this near to a road, as a share of the tolerance, lies on it.
constexpr double touchingShare = 0.02;
/// A foot this near to a segment's end, as a share of it, is that end.
constexpr double sameShare = 1e-9;

struct Touch {
    double gap = 0; ///< in the frame
    int segment = 0;
    double share = 0;
    int end = 0;
};

class TouchFinder {
public:
    /// `isEnd(vertex, segments)` picks the ends that will be asked about, given how many segments meet there.
    TouchFinder(const Mesh& mesh, const Frame& frame, double tolerance,
                const std::function<bool(int, int)>& isEnd)
        : mesh_(mesh), frame_(frame), junctions_(mesh.junctions()), tolerance_(tolerance) {
        Positions positions;
        for (int vertex = 0; vertex < junctions_.size(); ++vertex) {
            if (isEnd(vertex, junctions_[vertex].size())) {
                ends_.push_back(vertex);
                positions.push_back(mesh.positions[vertex]);
            }
        }
        // Most segments are near no end, and need no place in the tree.
        const PointTree endTree(positions);
        std::vector<int> near;
        for (int segment = 0; segment < sizeOf(mesh.segments); ++segment) {
            const auto [a, b] = endsOf(segment);
            double limit = square(0.75 * distance(a, b) + 2 * frame.toChord(tolerance));
            endTree.near(between(a, b, 0.5), limit, [&](int, const Vec3&, double) { limit = -1; });
            if (limit < 0)
                near.push_back(segment);
        }
        tree_ = SegmentTree(
            std::move(near), [&](int segment) { return endsOf(segment); }, frame.curvature());
    }

    const std::vector<int>& ends() const { return ends_; }
    const Family& junctions() const { return junctions_; }

    /// The nearest point of each separate road within the tolerance.
    std::vector<Touch> touchesOf(int end) {
        const Vec3& at = mesh_.positions[end];
        const double reach = frame_.toChord(tolerance_) * (1 + sameShare);
        std::vector<Touch> near;
        tree_.near({at, at}, square(reach), [&](int segment) {
            const auto [a, b] = endsOf(segment);
            const double share = footOnSegment(at, a, b);
            if (const double gap = distance(at, frame_.toSurface(between(a, b, share))); gap <= reach)
                near.push_back({gap, segment, share, end});
        });
        std::sort(near.begin(), near.end(), [](const Touch& a, const Touch& b) {
            return std::tie(a.gap, a.segment) < std::tie(b.gap, b.segment);
        });
        reached_.clear();
        spreadFrom(end, 0);
        std::vector<Touch> touches;
        for (const Touch& touch : near) {
            const Segment& segment = mesh_.segments[touch.segment];
            const double before = touch.share * segment.way.length, after = segment.way.length - before;
            if (std::min(lengthTo(segment.from) + before, lengthTo(segment.to) + after) <=
                detour * tolerance_)
                continue;
            touches.push_back(touch);
            spreadFrom(segment.from, before);
            spreadFrom(segment.to, after);
        }
        return touches;
    }

private:
    std::pair<Vec3, Vec3> endsOf(int segment) const {
        return {mesh_.positions[mesh_.segments[segment].from], mesh_.positions[mesh_.segments[segment].to]};
    }

    double lengthTo(int vertex) const {
        const auto found = reached_.find(vertex);
        return found == reached_.end() ? infinity : found->second;
    }

    void spreadFrom(int start, double startLength) {
        std::multimap<double, int> waiting{{startLength, start}};
        for (; !waiting.empty(); waiting.erase(waiting.begin())) {
            const auto [length, vertex] = *waiting.begin();
            if (length > detour * tolerance_ || length >= lengthTo(vertex))
                continue;
            reached_[vertex] = length;
            for (const int index : junctions_[vertex]) {
                const Segment& segment = mesh_.segments[index];
                waiting.emplace(length + segment.way.length, segment.beyond(vertex));
            }
        }
    }

    const Mesh& mesh_;
    const Frame& frame_;
    const Family junctions_;
    const double tolerance_;
    std::vector<int> ends_;
    SegmentTree tree_;
    std::map<int, double> reached_;
};

/// The way of a joint, which costs as much for its length as the line that it continues.
Way jointFrom(const Way& line, double length) {
    const double cost = line.length > 0 ? std::min(line.onward, line.back) * length / line.length : 0;
    return {length, cost, cost, false, false};
}

} // namespace

int joinLooseEnds(Mesh& mesh, const Frame& frame, double tolerance, const std::function<bool()>& cancelled) {
    TouchFinder finder(mesh, frame, tolerance,
                       [&](int vertex, int segments) { return mesh.endsLine[vertex] != 0 && segments > 0; });
    const std::vector<int> groups = linkedGroups(finder.junctions().transposed());
    std::vector<std::pair<Touch, Way>> joints;
    int joined = 0;
    for (const int end : finder.ends()) {
        checkCancelled(cancelled);
        std::vector<Touch> touches = finder.touchesOf(end);
        // Where a line goes on as another, it is more likely a bridge or a carriageway than a mistake.
        const auto passesBy = [&](const Touch& touch) {
            return finder.junctions()[end].size() > 1 &&
                   frame.toLength(touch.gap) > touchingShare * tolerance &&
                   groups[end] == groups[mesh.segments[touch.segment].from];
        };
        touches.erase(std::remove_if(touches.begin(), touches.end(), passesBy), touches.end());
        joined += touches.empty() ? 0 : 1;
        for (const Touch& touch : touches)
            joints.emplace_back(touch, jointFrom(mesh.segments[*finder.junctions()[end].begin()].way,
                                                 frame.toLength(touch.gap)));
    }
    std::stable_sort(joints.begin(), joints.end(), [](const auto& a, const auto& b) {
        return std::tie(a.first.segment, a.first.share) < std::tie(b.first.segment, b.first.share);
    });

    double cutAt = 0; // of the segment as it was
    for (std::size_t k = 0; k < joints.size(); ++k) {
        const auto& [touch, way] = joints[k];
        cutAt = k > 0 && joints[k - 1].first.segment == touch.segment ? cutAt : 0;
        const bool atEnd = touch.share > 1 - sameShare;
        if (!atEnd && touch.share > cutAt + sameShare) {
            const Segment rest = mesh.segments[touch.segment];
            const double share = (touch.share - cutAt) / (1 - cutAt);
            mesh.cut(touch.segment, share, between(mesh.points[rest.from], mesh.points[rest.to], share),
                     frame.toSurface(between(mesh.positions[rest.from], mesh.positions[rest.to], share)));
            cutAt = touch.share;
        }
        const Segment& rest = mesh.segments[touch.segment];
        mesh.segments.push_back({touch.end, atEnd ? rest.to : rest.from, way});
    }
    mesh.mergeTwins();
    return joined;
}

void countNearMisses(const Mesh& mesh, const Frame& frame, NetworkFacts& facts,
                     const std::function<bool()>& cancelled) {
    TouchFinder finder(
        mesh, frame, frame.isPlane() ? nearMissShare * facts.length / sizeOf(mesh.segments) : nearMissMetres,
        [](int, int segments) { return segments == 1; });
    double widest = 0;
    for (const int end : finder.ends()) {
        checkCancelled(cancelled);
        if (const std::vector<Touch> touches = finder.touchesOf(end); !touches.empty()) {
            ++facts.nearMisses;
            widest = std::max(widest, frame.toLength(touches.front().gap));
        }
    }
    if (facts.nearMisses == 0)
        return;
    // Rounded up to one digit, and never 0, which joins nothing.
    widest = std::max(widest, frame.isPlane() ? frame.toLength(1e-7) : 0.01);
    const double digit = std::pow(10, std::floor(std::log10(widest)));
    facts.nearMissTolerance = (std::floor(widest / digit) + 1) * digit;
}

} // namespace facilitycover
