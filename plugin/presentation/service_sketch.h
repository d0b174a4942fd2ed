#pragma once

/// \file
/// Roads and demand at the detail that a picture can show, in the positions of sketch.h.

#include <facilitycover/study.h>

#include <QPolygonF>

namespace facilitycover {

/// Open lines, in groups such as those of each site.
using LineGroups = std::vector<std::vector<QPolygonF>>;

struct ServiceSketch {
    struct Customer {
        QPointF position;
        int site = -1; ///< -1 when it is unreached
        bool isBeyond = false;
        double weight = 1;
    };

    LineGroups roads;  ///< of each site, within the limit if there is one; lastly those without a site
    LineGroups beyond; ///< one group: the stretches beyond the limit, or without a site
    LineGroups strays; ///< one group
    std::vector<Customer> demand;
    std::size_t demandCount = 0; ///< which `demand` may have gathered into fewer
};

/// `demand` is what the service's trips lead to, and is null without any. Roads too far from the `outline` to
/// be on its map are left out, as a country's are for one town's customers.
ServiceSketch sketchService(const Service& service, const std::vector<DemandPoint>* demand,
                            std::optional<double> limit, const std::optional<Crs>& crs,
                            const Wkb& outline = {}, const std::vector<Polyline>& strays = {});

/// Lines whose vertices are whole multiples of a step.
struct GridLines {
    LineGroups groups; ///< in steps
    double step = 1;
};

/// Moves the lines to a grid and drops what then lies on another. The step is doubled from `finest` until at
/// most so many edges remain, so a map's size has a limit whatever the network's.
GridLines onGrid(const LineGroups& groups, double finest, std::size_t mostEdges);

/// Merges the customers that share a square of a grid, a site and a side of the limit, at their centre of
/// weight. The squares are just so large that at most so many remain, unless the sites are too many for that.
std::vector<ServiceSketch::Customer> gathered(const std::vector<ServiceSketch::Customer>& demand,
                                              std::size_t most);

} // namespace facilitycover
