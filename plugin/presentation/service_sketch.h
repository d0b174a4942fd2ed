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
    };

    LineGroups roads;  ///< of each site, and lastly those without one
    LineGroups beyond; ///< one group: the stretches beyond the limit, or without a site
    std::vector<Customer> demand;
    std::size_t demandCount = 0; ///< of which `demand` may be a sample
};

/// `demand` is what the service's trips lead to, and is null without any. Roads too far from the `outline` to
/// be on its map are left out, as a country's are for one town's customers.
ServiceSketch sketchService(const Service& service, const std::vector<DemandPoint>* demand,
                            std::optional<double> limit, const std::optional<Crs>& crs,
                            const Wkb& outline = {});

/// Lines whose vertices are whole multiples of a step.
struct GridLines {
    LineGroups groups; ///< in steps
    double step = 1;
};

/// Moves the lines to a grid and drops what then lies on another. The step is doubled from `finest` until at
/// most so many edges remain, so a map's size has a limit whatever the network's.
GridLines onGrid(const LineGroups& groups, double finest, std::size_t mostEdges);

/// At most so many, spread evenly over the list. Those that are unreached may take half of the places.
std::vector<ServiceSketch::Customer> sampleOf(const std::vector<ServiceSketch::Customer>& demand,
                                              std::size_t most);

} // namespace facilitycover
