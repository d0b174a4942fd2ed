#include "base/cancellation.h"
#include "roads/loose_ends.h"
#include "roads/network_data.h"

#include <string>

namespace facilitycover {
namespace {

constexpr double legSpeed = 5;
/// Coordinates that were rounded or reprojected miss a vertex by less. On a one-way road, a miss would send a
/// trip round the block.
constexpr double atVertexMetres = 0.01;
constexpr double atVertexShare = 1e-9;

void checkOptions(const RoadLines& lines, const RoadOptions& options, bool inPlane) {
    if (!(options.tolerance >= 0 && options.tolerance < infinity && options.longestLeg >= 0))
        throw Error(Error::Cause::BadArgument,
                    "The tolerance and the longest leg cannot be negative. Use 0 or more.");
    const auto hasCost = [](const RoadTraits& traits) { return traits.cost.has_value(); };
    if (inPlane && options.strategy == Strategy::Fastest &&
        !std::all_of(lines.traits().begin(), lines.traits().end(), hasCost))
        throw Error(Error::Cause::BadArgument, "The plane has no kilometres, so speeds give no times in it. "
                                               "Give each line its cost, or measure on the ground.");
}

std::shared_ptr<const NetworkData> build(RoadLines lines, const std::optional<Crs>& crs,
                                         const RoadOptions& options, const std::function<bool()>& cancelled) {
    checkOptions(lines, options, !crs);
    if (!(boxOf(lines.points()).extent() > 0))
        throw Error(Error::Cause::EmptyRegion,
                    "There is no road with a length that can be driven. Give at least one line.");
    NetworkData data{crs, Projection({lines.points()}, crs), options, {}, {}, {}};
    const Frame& frame = data.frame();
    {
        Mesh mesh = meshOf(lines, data.projection, options, cancelled);
        lines = {};
        data.facts.box = data.projection.box();
        data.facts.segments = mesh.segments.size();
        for (const Segment& segment : mesh.segments)
            data.facts.length += segment.way.length;
        if (crs)
            followDrawnLines(mesh, data.projection, cancelled);
        if (options.tolerance > 0)
            data.facts.joinedEnds = joinLooseEnds(mesh, frame, options.tolerance, cancelled);
        countNearMisses(mesh, frame, data.facts, cancelled);
        data.graph = graphOf(mesh, crs ? crs->fullTurn() : 0);
    }
    checkCancelled(cancelled);
    const Graph& graph = data.graph;
    std::vector<int> segments;
    for (const Link& link : graph.links) {
        for (int segment = link.first; segment < link.last; ++segment)
            segments.push_back(segment);
    }
    data.tree = SegmentTree(
        std::move(segments), [&](int k) { return std::pair(graph.positions[k], graph.positions[k + 1]); },
        frame.curvature());
    return std::make_shared<const NetworkData>(std::move(data));
}

} // namespace

void RoadLines::add(const std::vector<Polyline>& parts, const RoadTraits& traits) {
    if (!(traits.speed > 0 && traits.speed < infinity) ||
        (traits.cost && !(*traits.cost >= 0 && *traits.cost < infinity)))
        throw Error(Error::Cause::BadArgument,
                    "A road's speed must be a positive number, and its cost 0 or more. Correct the line.");
    std::size_t segments = points_.size() - parts_.size();
    for (const Polyline& part : parts) {
        segments += part.empty() ? 0 : part.size() - 1;
        for (const Point point : part) {
            if (!std::isfinite(point.x) || !std::isfinite(point.y))
                throw Error(Error::Cause::BadGeometry,
                            "A road has a coordinate that is not a finite number. Correct or remove it.");
        }
    }
    if (segments > maxRoadSegments)
        throw Error(Error::Cause::OverLimit, "The roads have more than the limit of " +
                                                 std::to_string(maxRoadSegments) +
                                                 " segments. Clip them to the area of the study.");
    if (!traits.forward && !traits.backward)
        return;
    for (const Polyline& part : parts) {
        if (part.size() > 1) {
            points_.insert(points_.end(), part.begin(), part.end());
            parts_.push_back({points_.size(), traits_.size()});
        }
    }
    traits_.push_back(traits);
}

Network Network::onGround(RoadLines lines, const Crs& crs, const RoadOptions& options,
                          const std::function<bool()>& cancelled) {
    return Network(build(std::move(lines), crs, options, cancelled));
}

Network Network::inPlane(RoadLines lines, const RoadOptions& options,
                         const std::function<bool()>& cancelled) {
    return Network(build(std::move(lines), std::nullopt, options, cancelled));
}

const std::optional<Crs>& Network::crs() const {
    return data_->crs;
}

const RoadOptions& Network::options() const {
    return data_->options;
}

const NetworkFacts& Network::facts() const {
    return data_->facts;
}

double NetworkData::legCost(double length) const {
    return costOf(length, legSpeed, options.strategy);
}

double NetworkData::vertexReach(double segmentLength) const {
    return crs ? atVertexMetres : atVertexShare * segmentLength;
}

RoadFoot NetworkData::nearest(const Vec3& at, double limit,
                              const std::function<bool(const Link&)>& counts) const {
    double least = square(limit), along = 0;
    int best = -1;
    tree.near({at, at}, least, [&](int segment) {
        const Vec3 &a = graph.positions[segment], &b = graph.positions[segment + 1];
        const double share = footOnSegment(at, a, b);
        const double squared = squaredDistance(at, frame().toSurface(share == 1 ? b : between(a, b, share)));
        const bool nearer = squared < least || (squared == least && (best < 0 || segment < best));
        if (nearer && counts(graph.links[graph.linkOf[segment]])) {
            least = squared;
            best = segment;
            along = share;
        }
    });
    if (best < 0)
        return {};
    const double length = frame().toLength(distance(graph.positions[best], graph.positions[best + 1]));
    if (std::min(along, 1 - along) * length <= vertexReach(length))
        along = std::round(along);
    return {graph.placeOn(best, along), std::sqrt(least)};
}

} // namespace facilitycover
