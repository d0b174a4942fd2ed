/// \file
/// The outline of a union is what remains of each shape's edges when the other shapes are taken away. Each
/// remnant knows the edges that cut it off, so the remnants are joined by name and not by position.
///
/// That needs edges which never coincide, so each nib is enlarged by a small random share (controlled
/// perturbation). The result is checked, and made anew if chance has spoilt it.

#include "drawing/capsules.h"

#include "base/random.h"
#include "drawing/box_tree.h"

#include <cstdint>

namespace facilitycover {
namespace {

constexpr int attempts = 4;
constexpr int capsulesPerTask = 256;

using EdgeId = std::int64_t;

EdgeId idOf(int capsule, int edge) {
    return EdgeId{capsule} << 32 | edge;
}

/// An enlarged capsule. Its points are offsets from `origin`, which keeps their digits. Its edges are those
/// of its nib, and then its two long sides.
struct Body {
    Body(const Capsule& capsule, double shareOfEnlargement)
        : origin(capsule.from), step(capsule.to - capsule.from), nib(capsule.nib), size(nib->size()),
          scale(1 + shareOfEnlargement * nib->fineness().enlargement()) {
        const double mostEnlargement = nib->fineness().enlargement();
        // A dot needs a direction, and sides that are longer than the rounding of the coordinates.
        if (nib->gauge(step) < mostEnlargement / 2)
            step = nib->corners[0] * (mostEnlargement / 2);
        for (int k = 1; k < size; ++k) {
            right = cross(nib->corners[k], step) > cross(nib->corners[right], step) ? k : right;
            left = cross(nib->corners[k], step) < cross(nib->corners[left], step) ? k : left;
        }
    }

    int rightSide() const { return size; }
    int leftSide() const { return size + 1; }
    int edgeCount() const { return size + 2; }
    Point corner(int k) const { return nib->corners[k < size ? k : 0] * scale; }
    /// Whether an edge of the nib is at the far end.
    bool isAhead(int edge) const { return (edge >= right) != (edge >= left) ? right < left : right > left; }

    std::array<Point, 2> ends(int edge) const {
        if (edge == rightSide())
            return {corner(right), step + corner(right)};
        if (edge == leftSide())
            return {step + corner(left), corner(left)};
        const Point centre = isAhead(edge) ? step : Point();
        return {centre + corner(edge), centre + corner(edge + 1)};
    }
    int after(int edge) const {
        if (edge >= size)
            return edge == rightSide() ? right : left;
        const int next = (edge + 1) % size;
        return next == right ? rightSide() : next == left ? leftSide() : next;
    }

    Point origin;
    Point step;
    const Nib* nib;
    int size;
    double scale;
    int right = 0; ///< the corners of the nib that draw the long sides
    int left = 0;
};

/// A place along an edge, from 0 to 1, and the other edge that meets it there.
struct Cut {
    double t = 0;
    EdgeId by = -1;
};

struct Span {
    Cut from;
    Cut to;
};

/// A part of the union's outline.
struct Remnant {
    std::pair<EdgeId, EdgeId> name; ///< the edge before it, and its own
    EdgeId next = 0;
    Point start;
};

/// Takes other capsules away from one capsule's edges.
class Eraser {
public:
    Eraser(const std::vector<Body>& bodies, const BoxTree& tree) : bodies_(bodies), tree_(tree) {}

    void addRemnantsOf(int index, std::vector<Remnant>& remnants) {
        const Body& body = bodies_[index];
        begin(index);
        tree_.meeting(liveBox_, [&](int other) {
            if (other != index && erase(other, bodies_[other].origin - body.origin))
                review(body.origin);
        });
        for (const int k : live_)
            for (const Span& span : edges_[k].spans)
                remnants.push_back(
                    {{span.from.by, idOf(index, k)}, span.to.by, body.origin + edges_[k].at(span.from.t)});
    }

private:
    struct Edge {
        Point start;
        Point step;
        std::vector<Span> spans; ///< what is left, in order

        Point at(double t) const { return start + step * t; }
    };

    void begin(int index) {
        const Body& body = bodies_[index];
        live_.clear();
        edges_.resize(body.edgeCount());
        for (int k = 0; k < body.edgeCount(); ++k) {
            const auto [start, end] = body.ends(k);
            edges_[k].start = start;
            edges_[k].step = end - start;
            edges_[k].spans.assign(1, {{}, {1, idOf(index, body.after(k))}});
            live_.push_back(k);
        }
        for (int k = 0; k < body.edgeCount(); ++k)
            edges_[body.after(k)].spans.front().from.by = idOf(index, k);
        review(body.origin);
    }

    void review(Point origin) {
        live_.erase(
            std::remove_if(live_.begin(), live_.end(), [&](int k) { return edges_[k].spans.empty(); }),
            live_.end());
        liveBox_ = {};
        for (const int k : live_) {
            liveBox_.add(origin + edges_[k].at(edges_[k].spans.front().from.t));
            liveBox_.add(origin + edges_[k].at(edges_[k].spans.back().to.t));
        }
    }

    /// Tells whether any edge has become shorter.
    bool erase(int other, Point offset) {
        bool shortened = false;
        for (const int k : live_) {
            std::vector<Span>& spans = edges_[k].spans;
            if (const std::optional<Span> covered = partWithin(edges_[k], other, offset)) {
                shortened = shortened || covered->from.by < 0 || covered->to.by < 0;
                takeAway(spans, *covered);
            }
        }
        return shortened;
    }

    /// Cyrus and Beck's clipping of the stretch that holds the spans. An end that is not cut is `by` -1.
    std::optional<Span> partWithin(const Edge& edge, int other, Point offset) const {
        const Body& body = bodies_[other];
        const Point start = edge.start - offset;
        Span part{{edge.spans.front().from.t}, {edge.spans.back().to.t}};
        const auto keepWithin = [&](int side, double beyond, double slope) {
            const bool startsOutside = beyond + slope * part.from.t > 0;
            const bool endsOutside = beyond + slope * part.to.t > 0;
            if (startsOutside != endsOutside)
                (startsOutside ? part.from : part.to) = Cut{-beyond / slope, idOf(other, side)};
            return !(startsOutside && endsOutside);
        };
        const double slope = cross(edge.step, body.step);
        if (!keepWithin(body.rightSide(), cross(start - body.corner(body.right), body.step), slope) ||
            !keepWithin(body.leftSide(), cross(body.step, start - body.corner(body.left)), -slope))
            return std::nullopt;
        // Going round in long strides meets a side that shuts the edge out sooner.
        const int stride = body.size / 4 + 1;
        for (int count = 0, k = 0; count < body.size;
             ++count, k += k + stride < body.size ? stride : stride - body.size) {
            const Point normal = body.nib->normals[k];
            const double beyond = dot(normal, start) - std::max(0.0, dot(normal, body.step)) - body.scale;
            if (!keepWithin(k, beyond, dot(normal, edge.step)))
                return std::nullopt;
        }
        return part;
    }

    static void takeAway(std::vector<Span>& spans, const Span& covered) {
        const auto first = std::partition_point(spans.begin(), spans.end(),
                                                [&](const Span& span) { return span.to.t < covered.from.t; });
        const auto last = std::partition_point(first, spans.end(),
                                               [&](const Span& span) { return span.from.t <= covered.to.t; });
        if (first == last)
            return;
        const Span before{first->from, covered.from}, after{covered.to, std::prev(last)->to};
        auto place = spans.erase(first, last);
        for (const Span& rest : {after, before})
            if (rest.from.t < rest.to.t)
                place = spans.insert(place, rest);
    }

    const std::vector<Body>& bodies_;
    const BoxTree& tree_;
    std::vector<Edge> edges_;
    std::vector<int> live_; ///< the edges with something left
    Box liveBox_;
};

std::vector<Remnant> remnantsOf(const std::vector<Body>& bodies, const BoxTree& tree, Run& run) {
    std::vector<std::vector<Remnant>> found((bodies.size() + capsulesPerTask - 1) / capsulesPerTask);
    run.forEach(sizeOf(found), [&](int task) {
        run.poll();
        Eraser eraser(bodies, tree);
        for (int k = task * capsulesPerTask; k < std::min(sizeOf(bodies), (task + 1) * capsulesPerTask); ++k)
            eraser.addRemnantsOf(k, found[task]);
    });
    std::vector<Remnant> all;
    for (std::vector<Remnant>& some : found) {
        all.insert(all.end(), some.begin(), some.end());
        some = std::vector<Remnant>();
    }
    return all;
}

/// Empty when the remnants do not close.
std::optional<std::vector<Line>> ringsFrom(std::vector<Remnant> remnants) {
    std::sort(remnants.begin(), remnants.end(),
              [](const Remnant& a, const Remnant& b) { return a.name < b.name; });
    std::vector<bool> used(remnants.size());
    std::vector<Line> rings;
    for (std::size_t first = 0; first < remnants.size(); ++first) {
        if (used[first])
            continue;
        Line& ring = rings.emplace_back();
        std::size_t k = first;
        while (!used[k]) {
            used[k] = true;
            ring.push_back(remnants[k].start);
            const std::pair wanted(remnants[k].name.second, remnants[k].next);
            const auto next = std::partition_point(remnants.begin(), remnants.end(),
                                                   [&](const Remnant& any) { return any.name < wanted; });
            if (next == remnants.end() || next->name != wanted)
                return std::nullopt;
            k = static_cast<std::size_t>(next - remnants.begin());
        }
        if (k != first)
            return std::nullopt;
        ring.push_back(ring.front());
        // A hole that rounding has closed is no loss.
        if (signedArea(ring) == 0)
            rings.pop_back();
    }
    return rings;
}

} // namespace

Box Capsule::box() const {
    const double room =
        1 + 3 * nib->fineness().enlargement(); // for the enlargement, and the direction of a dot
    Box ends{from, from};
    ends.add(to);
    return {ends.low + nib->box.low * room, ends.high + nib->box.high * room};
}

geos::Geometry uniteCapsules(const std::vector<Capsule>& capsules, Run& run) {
    std::vector<Box> boxes(capsules.size());
    std::transform(capsules.begin(), capsules.end(), boxes.begin(), std::mem_fn(&Capsule::box));
    const BoxTree tree(boxes);
    for (int attempt = 0; attempt < attempts; ++attempt) {
        Random random(attempt);
        std::vector<Body> bodies;
        bodies.reserve(capsules.size());
        for (const Capsule& capsule : capsules)
            bodies.emplace_back(capsule, random.uniform());
        std::optional<std::vector<Line>> rings = ringsFrom(remnantsOf(bodies, tree, run));
        run.poll();
        if (geos::Geometry united = rings && areApart(*rings) ? leftOf(std::move(*rings)) : nullptr)
            return united;
    }
    throw Error(
        Error::Cause::FailedCheck,
        "The ground within the margin or the setback could not be drawn as valid polygons. Try a wider one.");
}

} // namespace facilitycover
