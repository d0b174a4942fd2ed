#include <facilitycover/arcs.h>

#include "geometry/vec3.h"

namespace facilitycover {
namespace {

/// How far a straight edge may lie from its arc: the lesser of these shares of the whole and of the arc's
/// own radius. Both are well inside the one part in 10,000 by which the cover's radius may be too large.
constexpr double arcErrorOfExtent = 5e-8;
constexpr double arcErrorOfRadius = 2e-5;
/// Three points whose turn has a smaller sine than this are a straight line.
constexpr double straightSine = 1e-12;

/// The arcs that are replaced by tangents instead of chords.
enum class TangentArcs { None, LeftTurns, RightTurns };

Vec3 step(Point from, Point to) {
    return {to.x - from.x, to.y - from.y, 0};
}

Vec3 leftOf(const Vec3& direction) {
    return {-direction.y, direction.x, 0};
}

void appendArc(std::vector<Point>& line, Point start, Point via, Point end, TangentArcs tangents,
               double extent) {
    const Vec3 toVia = step(start, via);
    const Vec3 toEnd = step(start, end);
    const double turn = cross(toVia, toEnd).z;
    const bool circle = norm(toEnd) == 0 && norm(toVia) > 0;
    if (!circle && !(std::abs(turn) > straightSine * norm(toVia) * norm(toEnd))) {
        line.insert(line.end(), {via, end});
        return;
    }
    const Vec3 toCentre =
        circle ? toVia * 0.5
               : (leftOf(toVia) * squaredNorm(toEnd) - leftOf(toEnd) * squaredNorm(toVia)) * (0.5 / turn);
    const Vec3 spoke = toCentre * -1;
    const Vec3 lastSpoke = toEnd - toCentre;
    const double direction = circle || turn > 0 ? 1 : -1;
    double sweep = direction * std::atan2(cross(spoke, lastSpoke).z, dot(spoke, lastSpoke));
    if (sweep <= 0)
        sweep += 2 * pi;

    const double whole = std::max(extent, norm(toVia));
    const double error = std::min(arcErrorOfRadius, arcErrorOfExtent * whole / norm(spoke));
    const int steps = std::max(2, static_cast<int>(std::ceil(sweep / std::sqrt(8 * error))));
    const double angle = direction * sweep / steps;
    const auto append = [&](double turned, double stretch) {
        const Vec3 offset =
            toCentre + (spoke * std::cos(turned) + leftOf(spoke) * std::sin(turned)) * stretch;
        line.push_back({start.x + offset.x, start.y + offset.y});
    };
    if (tangents == (direction > 0 ? TangentArcs::LeftTurns : TangentArcs::RightTurns)) {
        for (int k = 0; k < steps; ++k)
            append((k + 0.5) * angle, 1 / std::cos(angle / 2));
    } else {
        for (int k = 1; k < steps; ++k)
            append(k * angle, 1);
    }
    line.push_back(end);
}

std::vector<Point> straighten(const Curve& curve, TangentArcs tangents, double extent) {
    std::vector<Point> line;
    for (const auto& [points, circular] : curve) {
        if (line.empty() && !points.empty())
            line.push_back(points.front());
        std::size_t next = 1;
        for (; circular && next + 1 < points.size(); next += 2)
            appendArc(line, points[next - 1], points[next], points[next + 1], tangents, extent);
        for (; next < points.size(); ++next)
            line.push_back(points[next]);
    }
    return line;
}

/// Tangents go where the ring bulges away from the side that has to be kept whole.
std::vector<Point> straightenRing(const Curve& ring, bool keepEnclosed, double extent) {
    std::vector<Point> chords = straighten(ring, TangentArcs::None, extent);
    if (std::none_of(ring.begin(), ring.end(), [](const CurveSection& section) { return section.circular; }))
        return chords;
    double area = 0;
    for (std::size_t k = 2; k < chords.size(); ++k)
        area += cross(step(chords[0], chords[k - 1]), step(chords[0], chords[k])).z;
    return straighten(ring, (area > 0) == keepEnclosed ? TangentArcs::LeftTurns : TangentArcs::RightTurns,
                      extent);
}

} // namespace

std::vector<Point> straightenLine(const Curve& curve, double extent) {
    return straighten(curve, TangentArcs::None, extent);
}

std::vector<std::vector<Point>> straightenPolygon(const std::vector<Curve>& rings, ArcSide side,
                                                  double extent) {
    std::vector<std::vector<Point>> straight;
    for (const Curve& ring : rings)
        straight.push_back(straightenRing(ring, straight.empty() == (side == ArcSide::Outside), extent));
    return straight;
}

} // namespace facilitycover
