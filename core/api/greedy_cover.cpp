#include "api/greedy_cover.h"

#include "api/request_checks.h"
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

[[noreturn]] void outOfReach(const Problem& problem, Point place, double length, double gap) {
    const char* unit = problem.frame().isPlane() ? "" : " m";
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(9);
    text << "The place " << textOf(place) << " cannot be reached within " << length << unit
         << ": the nearest position for a site is " << gap << unit
         << " away. Raise the distance, or allow sites nearer to it.";
    throw Error(Error::Cause::Impossible, text.str());
}

/// Adds sites for as long as the frame shows a corner beyond the chord that one can help.
Layout coverInFrame(const Problem& problem, double chord, int most, Run& run) {
    const double goal = chord - (problem.frame().isPlane() ? 1e-12 : 1e-6); // for the way back to the layer
    const double stretch = problem.region.stretchWithin(1.01 * chord) * (1 + 1e-6);
    Layout layout{problem.existing};
    addSites(problem, layout.sites, std::max(1, problem.firstNew()), infinity, run);
    layout.radius = safeCap(problem.shape(), layout.sites);
    while (true) {
        const Zones zones =
            findZones(problem.shape(), layout.sites, layout.radius, ZoneDetail::reaches(0), run);
        layout.radius = zones.radius;
        bool improvable = false;
        for (const Corner& corner : zones.corners) {
            if (corner.distance <= goal)
                continue;
            const double gap =
                distance(corner.at, problem.siting.project(problem.frame().toSurface(corner.at)));
            if (problem.frame().toLength(std::min(gap, corner.distance)) >
                problem.frame().toLength(chord) * stretch)
                return layout; // out of reach, so more sites are a waste
            improvable = improvable || gap < corner.distance * (1 - 1e-6);
        }
        if (!improvable)
            return layout;
        const int count = sizeOf(layout.sites) - problem.firstNew();
        if (count >= most)
            throw tooManySites();
        addSites(problem, layout.sites, problem.firstNew() + std::min(most, count + 1 + count / 3),
                 layout.radius, run);
    }
}

/// Throws for the most remote corner that neither a site nor any allowed position can reach on the ground.
void requireReachable(const Problem& problem, const Layout& layout, double length, Run& run) {
    const Frame& frame = problem.frame();
    const PointTree sites(layout.sites);
    const double stretch = problem.region.stretchWithin(layout.radius) * (1 + 1e-9);
    double worst = length;
    Vec3 place;
    for (const Corner& corner :
         findZones(problem.shape(), layout.sites, layout.radius, ZoneDetail::reaches(0), run).corners) {
        const Vec3 at = frame.toSurface(corner.at);
        if (frame.toLength(std::min(corner.distance, distance(at, problem.siting.project(at)))) <= worst)
            continue;
        double gap = trueLength(frame, at, problem.siting.projectOnGround(at));
        sites.near(at, square(corner.distance * stretch),
                   [&](int, const Vec3& site, double) { gap = std::min(gap, trueLength(frame, at, site)); });
        if (gap > worst) {
            worst = gap;
            place = at;
        }
    }
    if (worst > length)
        outOfReach(problem, problem.region.projection.toLayer(place).value_or(Point{}), length, worst);
}

} // namespace

Layout greedyCover(Solver& solver, double length) {
    const Problem& problem = solver.problem();
    const Frame& frame = problem.frame();
    const double chord = frame.toChord(length);
    requireFewEnough(problem, chord);
    const int most =
        problem.siting.isDiscrete() ? sizeOf(problem.siting.candidates()) : greedyExcess * maxSites;
    Layout layout = coverInFrame(problem, chord, most, solver.run());
    if (layout.radius <= chord - 1e-6)
        return layout;
    requireReachable(problem, layout, length, solver.run());
    // The frame cannot tell which position is nearest to a remote place, so the rest is done on the ground.
    while (true) {
        const Cover cover = solver.measure(layout);
        if (cover.radius <= length)
            return layout;
        const Vec3 worst = problem.region.projection.toFrame(cover.worst);
        const Vec3 helper = problem.siting.projectOnGround(worst);
        const double gap = trueLength(frame, worst, helper);
        if (gap > length)
            outOfReach(problem, cover.worst, length, std::min(gap, cover.radius));
        if (gap > cover.radius * (1 - 1e-6))
            return layout;
        layout.sites.push_back(helper);
        layout.radius = radiusOf(problem, layout.sites, layout.radius, solver.run());
    }
}

} // namespace facilitycover
