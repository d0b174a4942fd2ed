#include "input/site_rules.h"

#include "support/shapes.h"

#include <qgsexception.h>

#include <QCoreApplication>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

struct SiteRuleText {
    Q_DECLARE_TR_FUNCTIONS(Rules)
};

QgsCoordinateReferenceSystem crsOfRules(const RuleLayer& layer, const Settings& settings) {
    return crsOrAssumed(layer.crs, layer.extent, settings.assumedCrs);
}

/// Empty when the layer's coordinates can stay as they are.
std::optional<RuleMover> moverOfRules(const RuleLayer& layer, const Settings& settings,
                                      const QgsCoordinateReferenceSystem& crs, const QgsRectangle& regions,
                                      Crossings& crossings, QStringList& warnings) {
    const QgsRectangle& extent = layer.extent;
    const QgsCoordinateReferenceSystem source = crsOfRules(layer, settings);
    if (!source.isValid() && crs.isValid() && !fitsCrs(extent, crs))
        throw QgsProcessingException(
            SiteRuleText::tr(
                "%1 has no CRS, and its coordinates do not fit the region's, %2. Assign the right "
                "CRS to that layer.")
                .arg(layer.parameter, crsName(crs)));
    if (source.isValid() != crs.isValid())
        warnings << SiteRuleText::tr("Only one of %1 and the region has a CRS, so their coordinates are "
                                     "taken to be in the same system.")
                        .arg(layer.parameter);
    if (!source.isValid() || !crs.isValid() || source == crs)
        return std::nullopt;
    if (!fitsCrs(extent, source))
        throw QgsProcessingException(
            SiteRuleText::tr(
                "The coordinates of %1 do not fit its CRS, %2. Assign the right CRS to that layer.")
                .arg(layer.parameter, crsName(source)));
    return RuleMover(crossings.to(source, Crossings::Use::Layers), toBox(regions), toBox(extent));
}

} // namespace

void SiteRules::check(const Cover& cover, const Settings& settings) const {
    if (!excludedMover || !settings.excluded)
        return;
    const std::vector<QgsFeature>& features = settings.excluded->features;
    for (const Site& site : cover.sites) {
        const std::optional<Point> place =
            site.existing ? std::nullopt : excludedMover->beyondCut(site.position);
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

SiteRules rulesFor(const Settings& settings, const QgsCoordinateReferenceSystem& crs,
                   const QgsRectangle& extent, Crossings& crossings, RuleCache& cache, const RunLog& log,
                   QStringList& warnings) {
    for (const auto* layer : {&settings.existing, &settings.allowed, &settings.excluded}) {
        if (*layer && !(*layer)->features.empty()) {
            const QgsCoordinateReferenceSystem own = crsOfRules(**layer, settings);
            crossings.include(own.isValid() ? own : crs, (*layer)->extent);
        }
    }
    const auto moverOf = [&](const std::optional<RuleLayer>& layer) {
        return layer && !layer->features.empty()
                   ? moverOfRules(*layer, settings, crs, extent, crossings, warnings)
                   : std::nullopt;
    };
    const ConvertedRules::Movers movers{moverOf(settings.existing), moverOf(settings.allowed),
                                        moverOf(settings.excluded)};
    const ConvertedRules& converted = cache.converted(settings, movers, crs, log);

    SiteRules result{{}, converted.existing.attributes, converted.allowed.attributes, movers.excluded};
    result.rules.placement = settings.placement;
    result.rules.existing = converted.sites;
    result.rules.prepared = converted.ground;
    const auto heed = [&](const std::optional<RuleLayer>& layer, const std::optional<RuleMover>& mover,
                          const ConvertedRules::Layer& moved) {
        if (!layer || !mover)
            return;
        mover->allowFor(moved.bends, result.rules);
        if (moved.distantParts > 0)
            warnings << SiteRuleText::tr("Parts of %1 left out as too far away for the region's CRS: %2.")
                            .arg(layer->parameter)
                            .arg(moved.distantParts);
    };
    heed(settings.existing, movers.existing, converted.existing);
    heed(settings.allowed, movers.allowed, converted.allowed);
    heed(settings.excluded, movers.excluded, converted.excluded);
    return result;
}

} // namespace facilitycover::plugin
