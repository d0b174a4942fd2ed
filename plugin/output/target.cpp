#include "output/target.h"

#include <qgsprocessingcontext.h>

namespace facilitycover::plugin {

QgsFeatureList Target::remapped(const OutputLayer& layer, const Schema& existing) const {
    QgsRemappingSinkDefinition definition = layer.remapping.value_or(QgsRemappingSinkDefinition());
    definition.setSourceCrs(layer.schema.crs);
    definition.setDestinationFields(existing.fields);
    definition.setDestinationWkbType(existing.geometryType);
    definition.setDestinationCrs(existing.crs);
    QgsRemappingProxyFeatureSink mapper(definition, nullptr);
    QgsExpressionContext expressions = context_.expressionContext();
    expressions.appendScope(new QgsExpressionContextScope);
    expressions.setFields(layer.schema.fields);
    mapper.setExpressionContext(expressions);
    mapper.setTransformContext(context_.transformContext());

    const bool hasGeometry = existing.geometryType != compat::WkbType::NoGeometry;
    // QGIS would make an empty polygon of a point.
    const compat::GeometryType from = QgsWkbTypes::geometryType(layer.schema.geometryType);
    const compat::GeometryType to = QgsWkbTypes::geometryType(existing.geometryType);
    const bool fits =
        from != compat::pointGeometry || (to != compat::lineGeometry && to != compat::polygonGeometry);
    QgsFeatureList rows;
    for (const QgsFeature& feature : layer.features) {
        log_.throwIfCancelled();
        const QgsFeatureList mapped = mapper.remapFeature(feature);
        if (!fits || mapped.isEmpty() ||
            (hasGeometry && feature.hasGeometry() && mapped.first().geometry().isEmpty()))
            fail(layer.location, tr("Its geometries do not fit the type or the CRS of the layer there."));
        rows << mapped;
    }
    return rows;
}

QString Target::failureText(const Location& location, const QString& cause) {
    const QString sentence = cause.simplified();
    return tr("%1 could not be written in full to %2. %3 Remove that cause, or choose another "
              "place, and run again.")
        .arg(location.parameter, location.name(), sentence.endsWith('.') ? sentence : sentence + '.');
}

void Target::fail(const Location& location, const QString& cause) {
    throw QgsProcessingException(failureText(location, cause));
}

void Target::requireRows(const Location& location, qint64 stored, qint64 given) {
    if (stored < given)
        fail(location, tr("Only %L1 of its %L2 rows were stored, and no cause was given.")
                           .arg(std::max<qint64>(stored, 0))
                           .arg(given));
}

} // namespace facilitycover::plugin
