#include "input/rule_layers.h"

#include "support/crs_choice.h"
#include "support/shapes.h"

#include <qgsexception.h>

#include <QCoreApplication>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

struct RuleText {
    Q_DECLARE_TR_FUNCTIONS(Rules)
};

void checkKind(const QString& parameter, const QgsGeometry& geometry) {
    const bool lines = hasPart(geometry, compat::lineGeometry);
    const bool polygons = hasPart(geometry, compat::polygonGeometry);
    if (parameter == QLatin1String("EXISTING") && (lines || polygons))
        throw QgsProcessingException(RuleText::tr(
            "EXISTING must be points. Turn its lines or polygons into points with \"Centroids\" first."));
    if (parameter == QLatin1String("EXCLUDED") && !polygons)
        throw QgsProcessingException(RuleText::tr(
            "EXCLUDED must be polygons. Turn its points or lines into polygons with \"Buffer\" first."));
}

/// A polygon whose rings all lie in a line. One that crosses itself may have no signed area either.
bool enclosesNothing(const QgsGeometry& geometry) {
    return geometry.type() == compat::polygonGeometry && geometry.area() == 0 &&
           geometry.convexHull().area() <= 0;
}

RuleLayer readRuleLayer(const QString& parameter, LayerSource& source, RunLog& log) {
    if (!source.hasGeometry())
        throw QgsProcessingException(
            RuleText::tr("%1 is a table without geometry. Turn its coordinate columns into points with "
                         "\"Create points layer from table\" (native:createpointslayerfromtable), and use "
                         "the result.")
                .arg(parameter));

    const FeatureStream stream = source.features();
    RuleLayer layer{parameter, source.crs(), stream.fields, {}, {}};
    int skipped = 0;
    int flat = 0;
    std::size_t vertices = 0;
    Bounds bounds;
    for (QgsFeature feature; stream.next(feature);) {
        log.throwIfCancelled();
        if (feature.geometry().isEmpty()) {
            ++skipped;
            continue;
        }
        checkKind(parameter, feature.geometry());
        vertices += static_cast<std::size_t>(feature.geometry().constGet()->nCoordinates());
        if (vertices > maxVertices)
            throw QgsProcessingException(
                RuleText::tr("%1 has more than the limit of %L2 vertices. Clip or simplify it.")
                    .arg(parameter)
                    .arg(maxVertices));
        flat += enclosesNothing(feature.geometry()) ? 1 : 0;
        bounds.add(feature.geometry());
        layer.features.push_back(feature);
        layer.hasPoints = layer.hasPoints || hasPart(feature.geometry(), compat::pointGeometry);
    }
    if (skipped > 0)
        log.warn(RuleText::tr("Features of %1 skipped for a null or empty geometry: %2.")
                     .arg(parameter)
                     .arg(skipped));
    if (flat > 0)
        log.warn(RuleText::tr("Features of %1 skipped because their polygons have no area: %2.")
                     .arg(parameter)
                     .arg(flat));
    layer.extent = bounds.rectangle();
    if (layer.features.empty())
        log.warn(RuleText::tr("%1 holds no features.").arg(parameter));
    return layer;
}

} // namespace

void readRuleLayers(Settings& settings, LayerSources& sources, RunLog& log) {
    const auto read = [&](const QString& parameter) {
        const auto source = sources.find(parameter);
        return source != sources.end() ? std::optional(readRuleLayer(parameter, source->second, log))
                                       : std::nullopt;
    };
    settings.existing = read("EXISTING");
    settings.allowed = read("ALLOWED");
    settings.excluded = read("EXCLUDED");
}

} // namespace facilitycover::plugin
