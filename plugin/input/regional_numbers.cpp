#include "input/regional_numbers.h"

#include "support/shapes.h"

#include <qgsexception.h>
#include <qgsexpressioncontextutils.h>
#include <qgsexpressionfunction.h>
#include <qgsmemoryproviderutils.h>
#include <qgsvectorlayer.h>

#include <cmath>

namespace facilitycover::plugin {
namespace {

bool readsWholeLayer(const std::optional<RegionalNumber>& number) {
    if (!number || number->expression.isEmpty())
        return false;
    const QgsExpression expression(number->expression);
    for (const QString& name : expression.referencedFunctions()) {
        const QgsExpressionFunction* function =
            QgsExpression::Functions().value(QgsExpression::functionIndex(name));
        if (function != nullptr && function->groups().contains(QLatin1String("Aggregates")))
            return true;
    }
    return expression.referencedVariables().contains(QStringLiteral("layer"));
}

} // namespace

NumberReader::NumberReader(QString parameter, const std::optional<RegionalNumber>& number,
                           const QgsFields& fields, const QgsExpressionContext& context)
    : parameter_(std::move(parameter)), number_(number), expression_(number ? number->expression : "") {
    if (!number || number->expression.isEmpty())
        return;
    if (expression_.hasParserError())
        throw QgsProcessingException(
            tr("The expression for %1 cannot be read: %2").arg(parameter_, expression_.parserErrorString()));
    for (const QString& column : expression_.referencedColumns()) {
        if (column != QgsFeatureRequest::ALL_ATTRIBUTES && fields.lookupField(column) < 0)
            throw QgsProcessingException(
                tr("%1 uses the field \"%2\", which the layer lacks. Its fields are: %3.")
                    .arg(parameter_, column, fields.names().join(", ")));
    }
    expression_.prepare(&context);
}

QString NumberReader::read(const QgsExpressionContext& context, std::optional<double>& target) {
    if (!number_)
        return {};
    if (number_->expression.isEmpty()) {
        target = number_->value;
        return {};
    }
    const QVariant result = expression_.evaluate(&context);
    if (expression_.hasEvalError())
        return tr("The expression for %1 failed: %2").arg(parameter_, expression_.evalErrorString());
    if (compat::isNull(result))
        return tr("%1 is NULL here. Fill in the value, or supply one with coalesce().").arg(parameter_);
    bool isNumber = false;
    const double value = result.toDouble(&isNumber);
    if (!isNumber)
        return tr("%1 is \"%2\" here, which is not a number.").arg(parameter_, result.toString());
    if (target && *target != value)
        return tr("The features of this region give different values of %1, %2 and %3. Cover "
                  "each feature on its own (EACH_FEATURE), or give them one value.")
            .arg(parameter_)
            .arg(*target)
            .arg(value);
    target = value;
    return {};
}

FeatureStream describeToExpressions(FeatureStream stream, const QgsCoordinateReferenceSystem& crs,
                                    const Settings& settings, QgsExpressionContext& context) {
    if (!context.hasVariable(QStringLiteral("layer")) &&
        (readsWholeLayer(settings.count) || readsWholeLayer(settings.maxDistance))) {
        QgsFeatureList features;
        for (QgsFeature feature; stream.next(feature);)
            features << feature;
        const std::shared_ptr<QgsVectorLayer> layer(QgsMemoryProviderUtils::createMemoryLayer(
            stream.name, stream.fields, compat::WkbType::MultiSurface, crs));
        for (QgsFeature copy : std::as_const(features)) {
            // The layer refuses a feature of another kind, and its values count too.
            if (copy.geometry().type() != compat::polygonGeometry)
                copy.setGeometry(polygonsOf(copy.geometry()));
            layer->dataProvider()->addFeature(copy);
        }
        context << QgsExpressionContextUtils::layerScope(layer.get());
        stream.next = [layer, features, next = 0](QgsFeature& feature) mutable {
            feature = features.value(next);
            return next++ < features.size();
        };
    }
    auto* scope = new QgsExpressionContextScope;
    scope->setFields(stream.fields);
    scope->setVariable(QStringLiteral("layer_name"), stream.name, true);
    scope->setVariable(QStringLiteral("layer_crs"), crs.authid(), true);
    scope->setVariable(QStringLiteral("_layer_crs"), QVariant::fromValue(crs), true);
    context << scope;
    return stream;
}

QString countProblem(double count, bool hasExisting) {
    if (count > maxSites)
        return NumberReader::tr(
                   "A count of %L1 is over the limit of %L2 sites in a region. Ask for fewer, or "
                   "split the region.")
            .arg(count, 0, 'g', 15)
            .arg(maxSites);
    if (count != std::floor(count) || count < (hasExisting ? 0 : 1))
        return NumberReader::tr(
                   "The count must be a whole number, 1 or more, and is %1. It may be 0 only with "
                   "existing sites (EXISTING).")
            .arg(count);
    return {};
}

QString limitProblem(double limit, const Settings& settings) {
    if (limit > 0 && std::isfinite(limit))
        return {};
    return (settings.travel.isFastest()
                ? NumberReader::tr("The time (MAX_TIME) must be greater than 0, and is %1.")
                : NumberReader::tr("The distance (MAX_DISTANCE) must be greater than 0, and is %1."))
        .arg(limit);
}

} // namespace facilitycover::plugin
