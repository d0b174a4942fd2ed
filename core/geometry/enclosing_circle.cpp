#include "geometry/enclosing_circle.h"

namespace facilitycover {
namespace {

/// The error allowed in a centre, as a share of the radius.
constexpr double centreTolerance = 1e-7;
constexpr int maxRounds = 64;

const Vec3& farthestFrom(const Vec3& centre, const Positions& points) {
    const Vec3* farthest = &points.front();
    double greatest = 0;
    for (const Vec3& point : points) {
        if (const double squared = squaredDistance(point, centre); squared > greatest) {
            greatest = squared;
            farthest = &point;
        }
    }
    return *farthest;
}

/// The points that define a circle.
struct Support {
    std::array<Vec3, 3> points;
    int count = 0;
};

/// The smallest circle around a support and a newcomer outside its circle, which must then pass through the
/// newcomer. The support becomes that of the new circle.
Circle widen(const Frame& frame, Support& support, const Vec3& newcomer) {
    Vec3 best;
    double least = infinity;
    int first = 0;
    int second = 0;
    const auto consider = [&](const Vec3& centre, int i, int j) {
        double squared = squaredDistance(centre, newcomer);
        for (int k = 0; k < support.count; ++k)
            squared = std::max(squared, squaredDistance(centre, support.points[k]));
        if (squared < least) {
            best = centre;
            least = squared;
            first = i;
            second = j;
        }
    };
    for (int i = 0; i < support.count; ++i)
        consider(frame.toSurface((support.points[i] + newcomer) * 0.5), i, i);
    // Within a hemisphere no circle is smaller than one on a diameter.
    const bool isNarrow = least * square(frame.curvature()) < 1;
    const bool isLeast = isNarrow && least <= squaredDistance(best, newcomer) * (1 + 1e-14);
    for (int i = 1; i < support.count && !isLeast; ++i) {
        for (int j = 0; j < i; ++j) {
            if (const auto centre = circumcentre(frame, support.points[i], support.points[j], newcomer)) {
                consider(*centre, i, j);
                if (!frame.isPlane()) // the three may go round either way
                    consider(frame.antipode(*centre), i, j);
            }
        }
    }
    support = {{newcomer, support.points[first], support.points[second]}, first == second ? 2 : 3};
    return {best, std::sqrt(least)};
}

/// The greatest distance is convex along a segment. Two points that are farthest on either side of its
/// minimum say where that is, unless a third is farther there.
Circle bestOnSegment(const Vec3& a, const Vec3& b, const Positions& points) {
    const Vec3* ahead = &farthestFrom(a, points);
    const Vec3* behind = &farthestFrom(b, points);
    if (dot(*ahead - a, b - a) <= 0)
        return circleAbout(a, points);
    if (dot(*behind - b, b - a) >= 0)
        return circleAbout(b, points);
    Circle best;
    for (int round = 0; round < maxRounds; ++round) {
        const double level =
            dot((*ahead + *behind) * 0.5 - a, *ahead - *behind) / dot(b - a, *ahead - *behind);
        const double t = std::max(footOnSegment(*behind, a, b), std::min(footOnSegment(*ahead, a, b), level));
        const Vec3 at = between(a, b, t);
        const Vec3& farthest = farthestFrom(at, points);
        if (distance(at, farthest) < best.radius)
            best = {at, distance(at, farthest)};
        if (&farthest == ahead || &farthest == behind)
            break;
        (dot(farthest - at, b - a) > 0 ? ahead : behind) = &farthest;
    }
    return best;
}

} // namespace

std::optional<Vec3> circumcentre(const Frame& frame, const Vec3& a, const Vec3& b, const Vec3& c) {
    const Vec3 u = b - a;
    const Vec3 v = c - a;
    const Vec3 normal = cross(u, v);
    if (squaredNorm(normal) <= 1e-28 * squaredNorm(u) * squaredNorm(v))
        return std::nullopt;
    const Vec3 flat =
        a + cross(v * squaredNorm(u) - u * squaredNorm(v), normal) * (0.5 / squaredNorm(normal));
    if (frame.isPlane())
        return flat;
    // For a small circle, going by the flat centre keeps more digits than going by the normal.
    return dot(frame.normal(flat), unit(normal)) > 0.5 ? frame.toSurface(flat)
                                                       : frame.fromNormal(unit(normal));
}

Circle circleAbout(const Vec3& centre, const Positions& points) {
    return {centre, distance(centre, farthestFrom(centre, points))};
}

Circle enclosingCircle(const Frame& frame, const Positions& points) {
    Support support{{farthestFrom(points.front(), points)}, 1};
    Circle partial{frame.toSurface(support.points[0]), 0};
    Circle best;
    for (int round = 0; round < maxRounds; ++round) {
        const Vec3& farthest = farthestFrom(partial.centre, points);
        const double reach = distance(farthest, partial.centre);
        if (reach < best.radius)
            best = {partial.centre, reach};
        // Lebedev's Theorem 1: the true centre is within sqrt(2 h (h - r)) of the centre of a subset.
        if (2 * reach * (reach - partial.radius) <= square(centreTolerance * reach))
            break;
        partial = widen(frame, support, farthest);
    }
    return best;
}

Circle enclosingCircleOn(const Shape& outline, const Positions& points, const Circle& free,
                         const Circle& known) {
    Positions subset{farthestFrom(free.centre, points)};
    subset.push_back(farthestFrom(subset.front(), points));
    const auto gap = [&](const Vec3& p, const Shape::Node& node) {
        return std::sqrt(squaredDistanceToSegment(p, outline.vertex(node.a), outline.vertex(node.b))) -
               node.deviation;
    };
    // A centre moved by d needs a radius of at least sqrt(r^2 + d^2); a little less on a sphere.
    const double growth = std::max(0.0, 1 - square(free.radius * outline.frame().curvature()) / 2);

    Circle best = known;
    for (int round = 0; round < maxRounds; ++round) {
        Circle partial = best;
        outline.walk(
            [&](const Shape::Node& node) {
                if (square(free.radius) + growth * square(std::max(0.0, gap(free.centre, node))) >=
                    square(partial.radius))
                    return false;
                if (std::any_of(subset.begin(), subset.end(),
                                [&](const Vec3& p) { return gap(p, node) >= partial.radius; }))
                    return false;
                if (node.isLeaf()) {
                    const Circle found =
                        bestOnSegment(outline.vertex(node.a), outline.vertex(node.b), subset);
                    partial = found.radius < partial.radius ? found : partial;
                }
                return true;
            },
            [&](const Shape::Node& left, const Shape::Node& right) {
                return gap(free.centre, left) <= gap(free.centre, right);
            });
        const Circle whole = circleAbout(partial.centre, points);
        if (whole.radius < best.radius)
            best = {outline.frame().toSurface(whole.centre), whole.radius};
        if (whole.radius <= partial.radius * (1 + 1e-12))
            break;
        subset.push_back(farthestFrom(partial.centre, points));
    }
    return best;
}

} // namespace facilitycover
