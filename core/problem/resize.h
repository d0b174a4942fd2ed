#pragma once

#include "base/run.h"
#include "problem/problem.h"

namespace facilitycover {

/// The zones within about 1% of their size, which is enough to choose where a site comes or goes.
Zones roughZones(const Problem& problem, const Positions& sites, double cap, Run& run);

/// Roughly how far a site's zone, given by its corners, is from the other sites: how much it would be missed.
double holeLeftBy(const Problem& problem, const Positions& sites, const PointTree& tree, int site,
                  const Corner* first, const Corner* end);

/// Adds sites, each as near as allowed to the worst-served point that it can help, until there are `total`.
/// `cap` is at least the radius of the sites as given.
void addSites(const Problem& problem, Positions& sites, int total, double cap, Run& run);

/// Takes away the new sites that are missed least, letting the others close up, until there are `total`.
/// Returns a cap for the sites that remain.
double removeSites(const Problem& problem, Positions& sites, int total, double cap, Random& random, Run& run);

/// A copy of a layout with more or fewer new sites, and its radius.
Layout resized(const Problem& problem, const Layout& layout, int count, Random& random, Run& run);

/// The radius of some sites at full detail. `cap` is at least that.
double radiusOf(const Problem& problem, const Positions& sites, double cap, Run& run);

} // namespace facilitycover
