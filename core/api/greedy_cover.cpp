#include "api/greedy_cover.h"

#include "geometry/geodesy.h"
#include "problem/resize.h"

#include <locale>
#include <sstream>

namespace facilitycover {
namespace {

/// Greedy covers take up to about this many times the sites of a good one.
constexpr int greedyExcess = 3;

/// Refuses at once what the area or the length of the region rules out.
void requireFewEnough(const Problem& problem, double chord) {
    const Shape& shape = problem.shape();
    const double hexagon = 1.5 * std::sqrt(3.0) * square(chord);
    double needed = shape.area() / hexagon;
    for (const Chain& chain : shape.chains()) {
        for (int k = chain.first; k < chain.last; ++k)
            needed = std::max(needed, distance(shape.vertex(chain.first), shape.vertex(k)) / (2 * chord));
    }
    if (!(needed <= maxSites + problem.firstNew()))
        throw tooManySites();
}

double trueLength(const Frame& frame, const Vec3& a, const Vec3& b) {
    return frame.isPlane() ? frame.toLength(distance(a, b))
                           : geodesic(frame.toLonLat(a), frame.toLonLat(b)).metres;
}

/// Throws for the most remote corner that neither its site nor any allowed position can reach.
void requireReachable(const Problem& problem, const Zones& zones, const Positions& sites, double length) {
    const Frame& frame = problem.frame();
    const double chord = frame.toChord(length);
    double worst = length;
    Vec3 place;
    for (const Corner& corner : zones.corners) {
        if (corner.distance <= chord)
            continue;
        const Vec3 at = frame.toSurface(corner.at);
        const Vec3 allowed = problem.siting.project(at);
        if (distance(at, allowed) <= chord)
            continue;
        const double gap =
            std::min(trueLength(frame, at, allowed), trueLength(frame, at, sites[corner.site]));
        if (gap > worst) {
            worst = gap;
            place = at;
        }
    }
    if (worst <= length)
        return;
    const Point point = problem.region.projection.toLayer(place).value_or(Point{});
    const char* unit = frame.isPlane() ? "" : " m";
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(9);
    text << "The place (" << point.x << ", " << point.y << ") cannot be reached within " << length << unit
         << ": the nearest position for a site is " << worst << unit
         << " away. Raise the distance, or allow sites nearer to it.";
    throw Error(Error::Cause::Impossible, text.str());
}

} // namespace

Error tooManySites() {
    return {Error::Cause::OverLimit,
            "This distance needs more than the limit of " + std::to_string(maxSites) +
                " facilities for one region. Raise the distance, check its unit, or split the region."};
}

Layout greedyCover(const Problem& problem, double length, Run& run) {
    const double chord = problem.frame().toChord(length);
    requireFewEnough(problem, chord);
    const int most =
        problem.siting.isDiscrete() ? sizeOf(problem.siting.candidates()) : greedyExcess * maxSites;
    const double margin = problem.frame().isPlane() ? 1e-12 : 1e-6; // for the way back to the layer

    Layout layout{problem.existing};
    addSites(problem, layout.sites, std::max(1, problem.firstNew()), infinity, run);
    layout.radius = safeCap(problem.shape(), layout.sites);
    while (true) {
        const Zones zones =
            findZones(problem.shape(), layout.sites, layout.radius, Detail::reaches(0), run.poller());
        layout.radius = zones.radius;
        if (layout.radius <= chord - margin)
            return layout;
        requireReachable(problem, zones, layout.sites, length);
        const int count = sizeOf(layout.sites) - problem.firstNew();
        const auto improvable = [&](const Corner& corner) {
            return corner.distance > chord - margin &&
                   distance(corner.at, problem.siting.project(problem.frame().toSurface(corner.at))) <
                       corner.distance * (1 - 1e-6);
        };
        // What is left is within the distance on the ground, though not in the frame.
        if (std::none_of(zones.corners.begin(), zones.corners.end(), improvable))
            return layout;
        if (count >= most)
            throw tooManySites();
        addSites(problem, layout.sites, problem.firstNew() + std::min(most, count + 1 + count / 3),
                 layout.radius, run);
    }
}

} // namespace facilitycover
