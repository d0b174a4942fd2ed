#include "input/rule_layers.h"

#include "input/demand.h"
#include "input/raster_demand.h"
#include "input/road_reader.h"
#include "reading/decoder.h"
#include "support/shapes.h"

#include <qgsexception.h>

#include <QCoreApplication>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

struct RuleText {
    Q_DECLARE_TR_FUNCTIONS(Rules)
};

/// A polygon whose rings all lie in a line. One that crosses itself may have no signed area either.
bool enclosesNothing(const QgsGeometry& geometry) {
    return geometry.type() == compat::polygonGeometry && geometry.area() == 0 &&
           geometry.convexHull().area() <= 0;
}

/// The parts that are of use; null when there are none. `others` counts the geometries that have other parts.
QgsGeometry partsOfKind(const QgsGeometry& geometry, Content content, int& others) {
    if (content == Content::Areas && !hasPart(geometry, compat::polygonGeometry)) {
        ++others;
        return {};
    }
    if (content == Content::Spots && hasPart(geometry, compat::lineGeometry)) {
        ++others;
        const bool hasSpot =
            hasPart(geometry, compat::pointGeometry) || hasPart(geometry, compat::polygonGeometry);
        return hasSpot ? geometry : QgsGeometry();
    }
    if (content != Content::Points ||
        !(hasPart(geometry, compat::lineGeometry) || hasPart(geometry, compat::polygonGeometry)))
        return geometry;
    ++others;
    QVector<QgsGeometry> points;
    for (const QgsGeometry& part : straightParts(geometry, {}, sizeOf(geometry.boundingBox()))) {
        if (part.type() == compat::pointGeometry)
            points << part;
    }
    return QgsGeometry::collectGeometry(points);
}

QgsProcessingException wrongKind(const QString& parameter, Content content) {
    if (content == Content::Spots)
        return QgsProcessingException(
            RuleText::tr(
                "%1 must be points or polygons. To serve every point of some lines, give them as ROADS.")
                .arg(parameter));
    return QgsProcessingException(
        (content == Content::Points
             ? RuleText::tr(
                   "%1 must be points. Turn its lines or polygons into points with \"Centroids\" first.")
             : RuleText::tr(
                   "%1 must be polygons. Turn its points or lines into polygons with \"Buffer\" first."))
            .arg(parameter));
}

RuleLayer readRuleLayer(const QString& parameter, const FeatureStream& stream, Content content, RunLog& log) {
    RuleLayer layer{parameter, stream.crs, stream.fields, {}, {}};
    layer.fromTable = stream.fromTable;
    layer.fromColumns = stream.fromColumns;
    int skipped = 0;
    int others = 0;
    int flat = 0;
    std::size_t vertices = 0;
    QStringList damagedText;
    Bounds bounds;
    for (QgsFeature feature; stream.next(feature);) {
        log.throwIfCancelled();
        skipped += feature.geometry().isEmpty() ? 1 : 0;
        const QgsGeometry shape =
            feature.geometry().isEmpty() ? QgsGeometry() : partsOfKind(feature.geometry(), content, others);
        if (shape.isEmpty())
            continue;
        const bool becomesPoint = content == Content::Spots && shape.type() == compat::polygonGeometry;
        vertices += becomesPoint ? 1 : static_cast<std::size_t>(shape.constGet()->nCoordinates());
        if (vertices > maxVertices)
            throw QgsProcessingException(
                RuleText::tr("%1 has more than the limit of %L2 vertices. Clip or simplify it.")
                    .arg(parameter)
                    .arg(maxVertices));
        flat += !becomesPoint && enclosesNothing(shape) ? 1 : 0;
        if (damagedText.isEmpty())
            damagedText = damagedTextWarning(feature.attributes());
        bounds.add(shape);
        feature.setGeometry(shape);
        layer.features.push_back(feature);
        layer.hasPoints = layer.hasPoints || hasPart(shape, compat::pointGeometry);
        for (auto vertex = shape.vertices_begin();
             shape.type() == compat::pointGeometry && vertex != shape.vertices_end(); ++vertex)
            layer.points.push_back({(*vertex).x(), (*vertex).y()});
    }
    layer.extent = bounds.rectangle();
    if (layer.features.empty() && others > 0)
        throw wrongKind(parameter, content);

    for (const QString& note : std::as_const(stream.remarks->notes))
        log.info(RuleText::tr("%1: %2").arg(parameter, note));
    for (const QString& warning : stream.remarks->warnings + damagedText)
        log.warn(RuleText::tr("%1: %2").arg(parameter, warning));
    const auto warn = [&](int count, const QString& text) {
        if (count > 0)
            log.warn(text.arg(parameter).arg(count));
    };
    warn(skipped, RuleText::tr("Features of %1 skipped for a null or empty geometry: %2."));
    warn(flat, RuleText::tr("Features of %1 skipped because their polygons have no area: %2."));
    warn(others,
         content == Content::Points  ? RuleText::tr("Features of %1 whose lines or polygons are skipped: %2.")
         : content == Content::Spots ? RuleText::tr("Features of %1 whose lines are skipped: %2.")
                                     : RuleText::tr("Features of %1 skipped as points or lines: %2."));
    if (layer.features.empty())
        log.warn(RuleText::tr("%1 holds no features.").arg(parameter));
    return layer;
}

} // namespace

void readRuleLayers(Settings& settings, const Sources& sources, RunLog& log) {
    const auto read = [&](const QString& parameter, Content content) -> std::optional<RuleLayer> {
        const auto source = sources.find(parameter);
        if (source == sources.end())
            return std::nullopt;
        const FeatureStream stream = source->second->features(content, settings.reading, log);
        std::optional<NumberColumn> weights;
        if (content == Content::Spots && !settings.weightField.isEmpty())
            weights.emplace("WEIGHT_FIELD", settings.weightField, parameter, stream);
        RuleLayer layer = readRuleLayer(parameter, stream, content, log);
        if (content == Content::Spots)
            weighDemand(layer, weights, log);
        layer.source = source->second->citation().source;
        return layer;
    };
    settings.existing = read("EXISTING", Content::Points);
    settings.allowed = read("ALLOWED", Content::Any);
    settings.excluded = read("EXCLUDED", Content::Areas);
    settings.demand = read("DEMAND", Content::Spots);
    if (const auto raster = sources.find("DEMAND_RASTER"); raster != sources.end())
        settings.demand =
            layerOfRaster(dynamic_cast<const RasterSource&>(*raster->second), settings.demandBand, log);
    if (const auto roads = sources.find("ROADS"); roads != sources.end())
        settings.roads =
            readRoads(roads->second->features(Content::Lines, settings.reading, log), settings.travel, log);
}

} // namespace facilitycover::plugin
