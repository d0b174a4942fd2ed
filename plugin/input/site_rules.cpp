#include "input/site_rules.h"

#include "support/crs_choice.h"
#include "support/shapes.h"

#include <qgsexception.h>

#include <QCoreApplication>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

struct SiteRuleText {
    Q_DECLARE_TR_FUNCTIONS(Rules)
};

/// The parts of a rule layer, in the regions' CRS.
class RuleParts {
public:
    using Visit = std::function<void(const QgsGeometry&, const QgsAttributes&)>;

    RuleParts(const Settings& settings, const QgsCoordinateReferenceSystem& crs, const QgsRectangle& extent,
              Crossings& crossings, Rules& rules, const RunLog& log, QStringList& warnings)
        : settings_(settings), crs_(crs), extent_(extent), crossings_(crossings), rules_(rules), log_(log),
          warnings_(warnings) {
        for (const auto* layer : {&settings.existing, &settings.allowed, &settings.excluded}) {
            if (*layer && !(*layer)->features.empty())
                crossings.include(crsOf(**layer).isValid() ? crsOf(**layer) : crs, (*layer)->extent);
        }
    }

    /// Returns what moved them, if anything did.
    std::optional<RuleMover> forEach(const RuleLayer& layer, ArcSide side, const Visit& visit) {
        if (layer.features.empty())
            return std::nullopt;
        const QgsRectangle& extent = layer.extent;
        std::optional<RuleMover> mover = moverFor(layer);
        int distant = 0;
        int near = 0;
        for (const QgsFeature& feature : layer.features) {
            log_.throwIfCancelled();
            for (const QgsGeometry& part : straightParts(feature.geometry(), side, sizeOf(extent))) {
                const auto pieces = mover ? mover->move(part) : std::vector{part};
                if (!pieces)
                    throw QgsProcessingException(
                        SiteRuleText::tr(
                            "Feature %1 of %2 cannot be drawn in the region's CRS, %3. Clip that "
                            "layer to the region's surroundings, or reproject the region.")
                            .arg(QString::number(feature.id()), layer.parameter, crsName(crs_)));
                if (mover && !pieces->empty() && part.type() == compat::polygonGeometry)
                    mover->allowFor(part, rules_);
                ++(pieces->empty() ? distant : near);
                for (const QgsGeometry& piece : *pieces) {
                    if (!piece.isEmpty())
                        visit(piece, feature.attributes());
                }
            }
        }
        if (near == 0 && layer.parameter == QLatin1String("ALLOWED"))
            throw QgsProcessingException(
                SiteRuleText::tr(
                    "All of %1 lies too far away for the region's CRS, %2. Check that layer's CRS, or "
                    "reproject the region to EPSG:4326.")
                    .arg(layer.parameter, crsName(crs_)));
        if (distant > 0)
            warnings_ << SiteRuleText::tr("Parts of %1 left out as too far away for the region's CRS: %2.")
                             .arg(layer.parameter)
                             .arg(distant);
        return mover;
    }

private:
    QgsCoordinateReferenceSystem crsOf(const RuleLayer& layer) const {
        return crsOrAssumed(layer.crs, layer.extent, settings_.assumedCrs);
    }

    std::optional<RuleMover> moverFor(const RuleLayer& layer) {
        const QgsRectangle& extent = layer.extent;
        const QgsCoordinateReferenceSystem source = crsOf(layer);
        if (!source.isValid() && crs_.isValid() && !fitsCrs(extent, crs_))
            throw QgsProcessingException(
                SiteRuleText::tr(
                    "%1 has no CRS, and its coordinates do not fit the region's, %2. Assign the right "
                    "CRS to that layer.")
                    .arg(layer.parameter, crsName(crs_)));
        if (source.isValid() != crs_.isValid())
            warnings_ << SiteRuleText::tr("Only one of %1 and the region has a CRS, so their coordinates are "
                                          "taken to be in the same system.")
                             .arg(layer.parameter);
        if (!source.isValid() || !crs_.isValid() || source == crs_)
            return std::nullopt;
        if (!fitsCrs(extent, source))
            throw QgsProcessingException(
                SiteRuleText::tr(
                    "The coordinates of %1 do not fit its CRS, %2. Assign the right CRS to that layer.")
                    .arg(layer.parameter, crsName(source)));
        return RuleMover(source, extent, crs_, extent_, crossings_.to(source, Crossings::Use::Layers));
    }

    const Settings& settings_;
    const QgsCoordinateReferenceSystem& crs_;
    const QgsRectangle& extent_;
    Crossings& crossings_;
    Rules& rules_;
    const RunLog& log_;
    QStringList& warnings_;
};

} // namespace

void SiteRules::check(const Cover& cover, const Settings& settings) const {
    for (const Site& site : cover.sites) {
        if (!site.existing && excludedMover && settings.excluded &&
            excludedMover->leftOut(settings.excluded->features, site.position))
            throw QgsProcessingException(SiteRuleText::tr(
                "A site would stand on EXCLUDED, so far away that the region's CRS cannot show that "
                "layer there. Allow ground nearer to the region, or reproject it to EPSG:4326."));
    }
}

SiteRules rulesFor(const Settings& settings, const QgsCoordinateReferenceSystem& crs,
                   const QgsRectangle& extent, Crossings& crossings, const RunLog& log,
                   QStringList& warnings) {
    SiteRules result;
    Rules& rules = result.rules;
    rules.placement = settings.placement;
    RuleParts parts(settings, crs, extent, crossings, rules, log, warnings);
    if (settings.existing) {
        parts.forEach(*settings.existing, {}, [&](const QgsGeometry& part, const QgsAttributes& attributes) {
            rules.existing.push_back({part.asPoint().x(), part.asPoint().y()});
            result.existingAttributes.push_back(attributes);
        });
    }
    if (settings.allowed) {
        std::vector<Wkb> allowed;
        parts.forEach(*settings.allowed, ArcSide::Inside,
                      [&](const QgsGeometry& part, const QgsAttributes& attributes) {
                          allowed.push_back(toWkb(part));
                          result.allowedAttributes.push_back(attributes);
                      });
        rules.allowed = std::move(allowed);
    }
    if (settings.excluded) {
        result.excludedMover = parts.forEach(*settings.excluded, ArcSide::Outside,
                                             [&](const QgsGeometry& part, const QgsAttributes&) {
                                                 if (part.type() == compat::polygonGeometry)
                                                     rules.excluded.push_back(toWkb(part));
                                             });
    }
    return result;
}

} // namespace facilitycover::plugin
