#include "search/footing.h"

#include "region/trace.h"

namespace facilitycover {
namespace {

/// An outline farther off than this share of the radius is out of a step's reach.
constexpr double stepReach = 0.1;
/// A site nearer to a vertex than this share of the radius stands on it.
constexpr double onVertex = 1e-5;

} // namespace

Tangents allowedMoves(const Problem& problem, const Vec3& at, int site, double radius, int turn,
                      std::vector<StepLimit>& limits) {
    Tangents axes = problem.frame().tangents(at);
    if (problem.siting.outline() == nullptr)
        return axes;
    const Shape& outline = *problem.siting.outline();
    const Foot foot = outline.nearest(at, stepReach * radius + traceTolerance);
    if (foot.distance == infinity)
        return axes;
    const bool ring = outline.chainOf(foot.a).ring;
    if (!ring && problem.siting.encloses(at))
        return axes;
    if (foot.a == foot.b)
        return {};
    const auto keepBehind = [&](const Vec3& point, const Vec3& outward) {
        limits.push_back({1,
                          {site},
                          {dot(outward, axes.u), dot(outward, axes.v)},
                          std::max(1e-12, dot(point - at, outward) / radius),
                          false});
    };

    int a = foot.a;
    int b = foot.b;
    const int direction = foot.along < 0.5 ? -1 : 1;
    const int end = direction < 0 ? a : b;
    const int beyond = outline.step(end, direction);
    const Vec3 up = problem.frame().normal(at) * (problem.siting.isComplement() ? -1 : 1);
    const auto outwardOf = [&](int from, int to) {
        return unit(cross(outline.vertex(to) - outline.vertex(from), up));
    };
    const auto isConvex = [&](int from, int via, int to) {
        return dot(outline.vertex(to) - outline.vertex(via), outwardOf(from, via)) <= 0;
    };
    const bool forks =
        beyond >= 0 && (!ring || !(direction < 0 ? isConvex(beyond, a, b) : isConvex(a, b, beyond)));
    if (forks && distance(foot.at, outline.vertex(end)) < onVertex * radius) {
        if (ring && foot.distance > onVertex * radius + traceTolerance) {
            keepBehind(foot.at, unit(foot.at - at));
            return axes;
        }
        const int forwards = outline.step(end, 1);
        const int backwards = outline.step(end, -1);
        a = turn % 2 == 0 ? end : backwards;
        b = turn % 2 == 0 ? forwards : end;
    }

    if (!ring) {
        axes = {unit(outline.vertex(b) - outline.vertex(a)), {}};
        keepBehind(outline.vertex(b), axes.u);
        keepBehind(outline.vertex(a), axes.u * -1);
        return axes;
    }
    // An edge with land on both sides is only a seam of the map, as at the antimeridian.
    const Vec3 middle = between(outline.vertex(a), outline.vertex(b), 0.5);
    if (!problem.frame().isPlane() &&
        problem.siting.encloses(problem.frame().toSurface(middle + outwardOf(a, b) * (8 * traceTolerance))))
        return axes;
    keepBehind(outline.vertex(a), outwardOf(a, b));
    if (const int before = outline.step(a, -1);
        isConvex(before, a, b) && distance(at, outline.vertex(a)) < stepReach * radius)
        keepBehind(outline.vertex(a), outwardOf(before, a));
    if (const int after = outline.step(b, 1);
        isConvex(a, b, after) && distance(at, outline.vertex(b)) < stepReach * radius)
        keepBehind(outline.vertex(b), outwardOf(b, after));
    return axes;
}

} // namespace facilitycover
