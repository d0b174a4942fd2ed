#include "input/site_rules.h"

#include "input/raster_demand.h"
#include "input/rule_places.h"
#include "support/shapes.h"

#include <qgsexception.h>

#include <QCoreApplication>

#include <algorithm>
#include <map>

namespace facilitycover::plugin {
namespace {

struct SiteRuleText {
    Q_DECLARE_TR_FUNCTIONS(Rules)
};

} // namespace

void SiteRules::check(const Cover& cover, const Settings& settings) const {
    if (!excludedMover || !settings.excluded)
        return;
    const std::vector<QgsFeature>& features = settings.excluded->features;
    for (const Site& site : cover.sites) {
        if (site.existing)
            continue;
        if (excludedMover->isCutWithinSetback(site.position))
            throw QgsProcessingException(SiteRuleText::tr(
                "A site might stand within SETBACK of EXCLUDED, so far away that the region's CRS cannot "
                "show that layer there. Allow ground nearer to the region, or reproject it to EPSG:4326."));
        const std::optional<Point> place = excludedMover->beyondCut(site.position);
        if (!place)
            continue;
        const QgsGeometry point = QgsGeometry::fromPointXY({place->x, place->y});
        const auto holdsSite = [&](const QgsFeature& feature) {
            return feature.geometry().boundingBoxIntersects(point) && feature.geometry().intersects(point);
        };
        if (std::any_of(features.begin(), features.end(), holdsSite))
            throw QgsProcessingException(SiteRuleText::tr(
                "A site would stand on EXCLUDED, so far away that the region's CRS cannot show that "
                "layer there. Allow ground nearer to the region, or reproject it to EPSG:4326."));
    }
}

SiteRules rulesFor(const Settings& settings, RegionSet& regions, Crossings& crossings, RuleCache& cache,
                   RunLog& log) {
    const QgsCoordinateReferenceSystem& crs = regions.crs;
    const QgsRectangle& extent = regions.extent;
    QStringList& warnings = regions.warnings;
    std::map<QString, QgsCoordinateReferenceSystem> sources;
    for (const auto* layer : {&settings.existing, &settings.allowed, &settings.excluded, &settings.demand}) {
        if (!*layer || ((*layer)->features.empty() && !(*layer)->raster))
            continue;
        const QgsCoordinateReferenceSystem own =
            crsOfRules(**layer, {crs, extent}, settings.assumedCrs, warnings);
        if (layer == &settings.demand)
            requireNear((*layer)->parameter, {own, (*layer)->extent}, {crs, extent});
        warnings << doubtfulPoints(**layer, own, {crs, extent});
        // Of a raster, only the part around the regions is moved.
        if (!(*layer)->raster)
            crossings.include(own.isValid() ? own : crs, (*layer)->extent);
        if (own.isValid() && crs.isValid() && own != crs)
            sources[(*layer)->parameter] = own;
    }
    const auto moverOf = [&](const std::optional<RuleLayer>& layer,
                             double setback = 0) -> std::optional<RuleMover> {
        if (!layer || layer->raster || sources.count(layer->parameter) == 0)
            return std::nullopt;
        return RuleMover(crossings.to(sources[layer->parameter], Crossings::Use::Layers), toBox(extent),
                         toBox(layer->extent), setback);
    };
    const double setbackMetres =
        settings.setback *
        (settings.inPlane ? QgsUnitTypes::fromUnitToUnitFactor(crs.mapUnits(), compat::metres) : 1);
    const ConvertedRules::Movers movers{moverOf(settings.existing), moverOf(settings.allowed),
                                        moverOf(settings.excluded, setbackMetres), moverOf(settings.demand)};
    const ConvertedRules& converted = cache.converted(settings, movers, crs, log);

    SiteRules result{{},
                     converted.demandPoints,
                     converted.existing.features,
                     converted.allowed.features,
                     converted.demand.features,
                     movers.excluded};
    result.rules.placement = settings.placement;
    result.rules.setback = settings.setback;
    result.rules.existing = converted.sites;
    result.rules.prepared = converted.ground;
    const auto warnOfDistant = [&](const RuleLayer& layer, int parts) {
        if (parts > 0)
            warnings << SiteRuleText::tr("Parts of %1 left out as too far away for the region's CRS: %2.")
                            .arg(layer.parameter)
                            .arg(parts);
    };
    if (const std::optional<RuleLayer>& layer = settings.demand; layer && layer->raster) {
        std::optional<Transformation> toRaster;
        if (const auto own = sources.find(layer->parameter); own != sources.end())
            toRaster = crossings.to(own->second, Crossings::Use::Layers);
        RasterDemand demand = demandAround(regions, *layer, toRaster, log);
        result.demand = std::make_shared<const std::vector<DemandPoint>>(std::move(demand.points));
        result.demandFeatures = std::make_shared<const std::vector<std::size_t>>(std::move(demand.cells));
        result.demandIsRaster = true;
        warnOfDistant(*layer, demand.distantCells);
    }
    const auto heed = [&](const std::optional<RuleLayer>& layer, const std::optional<RuleMover>& mover,
                          const ConvertedRules::Layer& moved) {
        if (!layer || !mover)
            return;
        if (layer->weights.empty() && !moved.bent.corners.empty()) {
            result.rules.clearance = std::max(result.rules.clearance, mover->clearance());
            if (const double metres = mover->wideBend(moved.bent.edges); metres > 0)
                warnings << SiteRuleText::tr(
                                "%1 has long edges that are straight in its own CRS, and bend by up to %2 m "
                                "in the region's, where a map does not show that. If they are meant to "
                                "follow the region's edge, reproject that layer to the region's CRS.")
                                .arg(layer->parameter)
                                .arg(std::ceil(metres), 0, 'f', 0);
        }
        warnOfDistant(*layer, moved.distantParts);
    };
    heed(settings.existing, movers.existing, converted.existing);
    heed(settings.allowed, movers.allowed, converted.allowed);
    heed(settings.excluded, movers.excluded, converted.excluded);
    heed(settings.demand, movers.demand, converted.demand);
    return result;
}

} // namespace facilitycover::plugin
