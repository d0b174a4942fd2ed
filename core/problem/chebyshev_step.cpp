#include "problem/chebyshev_step.h"

#include "geometry/enclosing_circle.h"

namespace facilitycover {

ChebyshevStep moveToCentres(const Problem& problem, const Zones& zones, Positions& sites,
                            const std::function<void()>& poll) {
    ChebyshevStep step{0, zones.radius};
    for (int site = problem.firstNew(); site < sizeOf(sites); ++site) {
        if (poll && site % 256 == 255)
            poll();
        const Positions corners = zones.pointsOf(site);
        if (corners.empty())
            continue;
        const Circle current{sites[site], zones.reaches[site]};
        Circle best = enclosingCircle(problem.frame(), corners);
        if (!problem.siting.encloses(best.centre))
            best = enclosingCircleOn(*problem.siting.outline(), corners, best, current);
        if (best.radius >= current.radius)
            continue;
        const double move = distance(best.centre, current.centre);
        step.longestMove = std::max(step.longestMove, move);
        // Beyond a hemisphere a disc is not convex, and a zone can bulge past its corners.
        if (current.radius * problem.frame().curvature() > std::sqrt(2.0))
            step.cap = std::max(step.cap, current.radius + move);
        sites[site] = best.centre;
    }
    return step;
}

} // namespace facilitycover
