#pragma once

/// \file
/// Turns the cells of DEMAND_RASTER into weighted points. They are read only once the regions are known, so a
/// raster of the world costs no more than the part around them.

#include "input/regions.h"
#include "reading/raster_source.h"

#include <facilitycover/study.h>

namespace facilitycover::plugin {

/// A layer without features, whose one field is a cell's weight.
RuleLayer layerOfRaster(const RasterSource& source, int band, RunLog& log);

struct RasterDemand {
    std::vector<DemandPoint> points; ///< in the regions' CRS
    std::vector<std::size_t> cells;  ///< for each point, its index in the raster
    int distantCells = 0;            ///< that the regions' CRS cannot show
};

/// The cells with people in the regions and around them; all of them for a region without a shape. `toRaster`
/// is empty when the two have one CRS. Throws QgsProcessingException when there is none.
RasterDemand demandAround(const RegionSet& regions, const RuleLayer& layer,
                          const std::optional<Transformation>& toRaster, RunLog& log);

} // namespace facilitycover::plugin
