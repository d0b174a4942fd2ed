#include "input/raster_demand.h"

#include "support/crs_choice.h"
#include "support/shapes.h"

#include <facilitycover/reprojection.h>

#include <qgsexception.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace facilitycover::plugin {
namespace {

struct RasterDemandText {
    Q_DECLARE_TR_FUNCTIONS(Demand)
};

/// Boxes are gathered, and followed into another CRS, on a grid of so many squares each way.
constexpr int squaresAcross = 16;

/// A few boxes that hold all the regions, so that the sea between a country and its islands is not read.
std::vector<Box> boxesAround(const RegionSet& regions) {
    const Box all = toBox(regions.extent);
    const auto squareOf = [&](double offset) {
        return all.extent() > 0 ? std::lround(squaresAcross * offset / all.extent()) : 0;
    };
    std::map<std::pair<long, long>, Box> squares;
    for (const RegionInput& region : regions.regions) {
        for (const QgsGeometry& shape : region.shapes) {
            for (auto part = shape.const_parts_begin(); part != shape.const_parts_end(); ++part) {
                if ((*part)->isEmpty())
                    continue;
                const Box box = toBox((*part)->boundingBox());
                squares[{squareOf(box.middle().x - all.low.x), squareOf(box.middle().y - all.low.y)}].add(
                    box);
            }
        }
    }
    std::vector<Box> boxes;
    boxes.reserve(squares.size());
    for (const auto& [place, box] : squares)
        boxes.push_back(box);
    return boxes;
}

/// Boxes that hold the images of the given ones, across a tear and around a pole too. Empty when a corner
/// has no image.
std::optional<std::vector<Box>> imagesOf(const std::vector<Box>& boxes, const Transformation& way) {
    const double scale = way.target().unitsPerMetre() / way.source().unitsPerMetre();
    constexpr double step = 1.0 / squaresAcross;
    std::vector<Box> images;
    for (const Box& box : boxes) {
        for (int k = 0; k < squaresAcross * squaresAcross; ++k) {
            const auto [row, column] = std::div(k, squaresAcross);
            const Box square{box.at(column * step, row * step),
                             box.at((column + 1) * step, (row + 1) * step)};
            Box image;
            for (const Point corner : square.ring()) {
                const std::optional<Point> moved = way.forward(corner);
                if (!moved)
                    return std::nullopt;
                image.add(*moved);
            }
            // The sides bulge, and corners on both sides of a tear stop short of it.
            image = {image.at(-0.5, -0.5), image.at(1.5, 1.5)};
            images.push_back(image.grown(square.extent() * scale));
        }
    }
    return images;
}

/// In the raster's CRS. Empty for the whole of it.
std::optional<std::vector<Box>> boxesToRead(const RegionSet& regions,
                                            const std::optional<Transformation>& toRaster) {
    std::optional<std::vector<Box>> boxes = boxesAround(regions);
    if (boxes->empty())
        return std::nullopt;
    if (toRaster)
        boxes = imagesOf(*boxes, *toRaster);
    // Either may count its longitudes on to 360, or into a second lap.
    const double turn = toRaster                     ? toRaster->target().fullTurn()
                        : regions.crs.isGeographic() ? toCoreCrs(regions.crs).fullTurn()
                                                     : 0;
    for (std::size_t k = boxes && turn > 0 ? boxes->size() : 0; k-- > 0;) {
        for (const double laps : {-2, -1, 1, 2})
            boxes->push_back((*boxes)[k].shifted(laps * turn));
    }
    return boxes;
}

} // namespace

RuleLayer layerOfRaster(const RasterSource& source, int band, RunLog& log) {
    const std::shared_ptr<const Raster> raster = source.band(band);
    RuleLayer layer{source.parameter(), raster->crs(), {}, {}, toRectangle(raster->extent())};
    layer.fields.append(compat::field(QStringLiteral("weight"), QMetaType::Double));
    layer.raster = raster;
    if (raster->bandCount() > 1)
        log.info(RasterDemandText::tr("%1 has %2 bands. Band %3 is read, as DEMAND_BAND says.")
                     .arg(layer.parameter)
                     .arg(raster->bandCount())
                     .arg(band));
    return layer;
}

RasterDemand demandAround(const RegionSet& regions, const RuleLayer& layer,
                          const std::optional<Transformation>& toRaster, RunLog& log) {
    const std::optional<std::vector<Box>> boxes = boxesToRead(regions, toRaster);
    const std::vector<Raster::Cell> cells = layer.raster->read(boxes, log);
    const std::optional<Reprojection> toRegions =
        toRaster ? std::optional(Reprojection::backwards(*toRaster)) : std::nullopt;
    RasterDemand demand;
    demand.points.reserve(cells.size());
    demand.cells.reserve(cells.size());
    for (const Raster::Cell& cell : cells) {
        log.throwIfCancelled();
        const Point centre = layer.raster->centreOf(cell.index);
        if (const std::optional<Point> moved = toRegions ? toRegions->point(centre) : centre) {
            demand.points.push_back({*moved, cell.weight});
            demand.cells.push_back(cell.index);
        } else {
            ++demand.distantCells;
        }
    }
    if (demand.points.empty())
        throw QgsProcessingException(
            (boxes ? RasterDemandText::tr("No cell of %1 in or around the region holds people, so there is "
                                          "nothing to serve. Check DEMAND_BAND, and the CRSs of both.")
                   : RasterDemandText::tr("Every cell of %1 is 0 or nodata, so there is nothing to serve. "
                                          "Check DEMAND_BAND, or choose another raster."))
                .arg(layer.parameter));
    return demand;
}

} // namespace facilitycover::plugin
