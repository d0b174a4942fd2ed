#include "solving/layer_setting.h"

#include "input/roads.h"
#include "input/rule_places.h"
#include "support/crs_choice.h"
#include "support/shapes.h"

#include <qgsexception.h>

#include <QCoreApplication>

namespace facilitycover::plugin {
namespace {

struct SettingText {
    Q_DECLARE_TR_FUNCTIONS(LayerSetting)
};

std::optional<Crs> groundOf(RegionSet& regions, const Settings& settings) {
    const QgsCoordinateReferenceSystem& crs = regions.crs;
    if (settings.inPlane)
        return std::nullopt;
    if (!crs.isValid()) {
        if (couldBeDegrees(regions.extent))
            throw QgsProcessingException(SettingText::tr(
                "The layer has no CRS, and its coordinates could be degrees. Either give its CRS as "
                "ASSUME_CRS (EPSG:4326 for longitude and latitude), or measure in the plane, in the layer's "
                "own units, with MEASURE=1. Both are among the advanced parameters."));
        regions.warnings << SettingText::tr(
            "The layer has no CRS, so distances are measured in the plane, in its own units, and the outputs "
            "have no CRS. Set ASSUME_CRS to measure on the ground.");
        return std::nullopt;
    }
    // The user's word settles a doubt about a projection, but no latitude lies beyond a pole.
    const bool vouchedFor = crs == settings.assumedCrs && !crs.isGeographic();
    if (!vouchedFor && !fitsCrs(regions.extent, crs)) {
        const QString message =
            SettingText::tr("The layer's coordinates (%1) do not fit its CRS, %2. Give the true CRS as "
                            "ASSUME_CRS, or measure in the plane with MEASURE=1; both are among the advanced "
                            "parameters.")
                .arg(regions.extent.toString(2), crsName(crs));
        // One stray feature in a geographic layer fails on its own, when the core reads it.
        const auto fits = [&](const RegionInput& region) {
            return !region.shapes.empty() && fitsCrs(region.shapes.front().boundingBox(), crs);
        };
        if (!settings.splitsLayer() || !(fits(regions.regions.front()) || fits(regions.regions.back())))
            throw QgsProcessingException(message);
    }
    return toCoreCrs(crs);
}

/// The CRS that the roads are taken to be in.
QgsCoordinateReferenceSystem placeRoads(RegionSet& regions, const Settings& settings, Crossings& crossings) {
    const RuleLayer& roads = settings.roads->layer;
    const RegionPlace place{regions.crs, regions.extent};
    const QgsCoordinateReferenceSystem own = crsOfRules(roads, place, settings.assumedCrs, regions.warnings);
    const QgsCoordinateReferenceSystem crs = own.isValid() && regions.crs.isValid() ? own : regions.crs;
    requireNear(roads.parameter, {crs, roads.extent}, place, {}, settings.travel.options.longestLeg);
    if (settings.inPlane && crs != regions.crs && settings.travel.costField.isEmpty())
        regions.warnings
            << SettingText::tr(
                   "In the plane, lengths by road are in the units of the roads' CRS, %1, which is not that "
                   "of the region or the demand. Reproject ROADS if you mean other units.")
                   .arg(crsName(crs));
    crossings.include(crs, roads.extent);
    return crs;
}

} // namespace

std::shared_ptr<LayerSetting> settingFor(RegionSet& regions, const Settings& settings, RunLog& log,
                                         RuleCache* cache) {
    const QgsCoordinateReferenceSystem& crs = regions.crs;
    if (!crs.isValid() && settings.outputCrs.isValid())
        throw QgsProcessingException(
            SettingText::tr("The layer has no CRS, so its results cannot be written in %1. Give its CRS as "
                            "ASSUME_CRS, or cover it on its own, without OUTPUT_CRS and with MEASURE=1.")
                .arg(crsName(settings.outputCrs)));
    auto setting = std::make_shared<LayerSetting>();
    setting->copiedFields = regions.copiedFields;
    setting->ground = groundOf(regions, settings);
    Crossings crossings(crs, regions.extent, settings.transformContext);
    const auto roadsCrs = settings.roads ? placeRoads(regions, settings, crossings) : crs;
    RuleCache ownCache;
    setting->siteRules = rulesFor(settings, regions, crossings, cache != nullptr ? *cache : ownCache, log);
    Bounds existing;
    for (const Point site : setting->siteRules.rules.existing)
        existing.add(QgsGeometry::fromPointXY({site.x, site.y}));
    if (!setting->siteRules.rules.existing.empty())
        crossings.include(crs, existing.rectangle());
    setting->output = OutputFrame(crs, settings.outputCrs, crossings);
    if (roadsCrs != crs)
        setting->toRoads = crossings.to(roadsCrs, Crossings::Use::Layers);
    if (settings.roads)
        setting->roads =
            settings.roads->networkIn(setting->ground ? roadsCrs : QgsCoordinateReferenceSystem(), log);
    for (const QString& note : crossings.notes())
        log.infoOnce(note);
    regions.warnings << crossings.warnings();
    return setting;
}

} // namespace facilitycover::plugin
