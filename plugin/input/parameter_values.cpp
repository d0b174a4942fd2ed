#include "input/parameter_values.h"

#include "input/regions.h"
#include "support/compat.h"

#include <qgsapplication.h>
#include <qgsexception.h>
#include <qgsexpression.h>
#include <qgspropertytransformer.h>

#include <QThread>

#include <algorithm>
#include <cmath>

namespace facilitycover::plugin {
namespace {

struct ValueText {
    Q_DECLARE_TR_FUNCTIONS(ParameterValues)
};

/// More threads than this only cost memory.
constexpr int maxThreads = 256;

/// The values of one run's parameters. A parameter that the algorithm lacks reads as not given.
class ParameterValues {
public:
    ParameterValues(const QgsProcessingAlgorithm& algorithm, const QVariantMap& values,
                    QgsProcessingContext& context)
        : algorithm_(algorithm), values_(values), context_(context) {}

    QVariant plain(const QString& name) const {
        const QgsProcessingParameterDefinition* definition = algorithm_.parameterDefinition(name);
        if (definition == nullptr)
            return {};
        QVariant value = values_.value(name);
        if (value.userType() == qMetaTypeId<QgsProperty>())
            value = value.value<QgsProperty>().value(context_.expressionContext());
        return compat::isBlank(value) ? definition->defaultValue() : value;
    }

    bool given(const QString& name) const { return !compat::isBlank(plain(name)); }

    bool isRequired(const QString& name) const {
        const QgsProcessingParameterDefinition* definition = algorithm_.parameterDefinition(name);
        return definition != nullptr && !(definition->flags() & compat::optionalFlag);
    }

    std::optional<double> number(const QString& name) const {
        if (!given(name))
            return std::nullopt;
        bool isNumber = false;
        const double value = plain(name).toDouble(&isNumber);
        if (!isNumber || !std::isfinite(value))
            throw QgsProcessingException(
                ValueText::tr(
                    "%1 must be a number, without a unit and with a point for decimals, and is \"%2\".")
                    .arg(name, plain(name).toString()));
        return value;
    }

    std::optional<RegionalNumber> regional(const QString& name) const {
        if (const QString expression = expressionOf(values_.value(name));
            algorithm_.parameterDefinition(name) != nullptr && !expression.isEmpty())
            return RegionalNumber{0, expression};
        const auto value = number(name);
        return value ? std::optional(RegionalNumber{*value, {}}) : std::nullopt;
    }

    template <typename Choice>
    Choice choice(const QString& name, Choice otherwise) const {
        const QgsProcessingParameterDefinition* definition = algorithm_.parameterDefinition(name);
        return definition == nullptr ? otherwise
                                     : static_cast<Choice>(QgsProcessingParameters::parameterAsEnum(
                                           definition, values_, context_));
    }

    QgsCoordinateReferenceSystem crs(const QString& name) const {
        const auto crs =
            QgsProcessingParameters::parameterAsCrs(algorithm_.parameterDefinition(name), values_, context_);
        if (!crs.isValid() && plain(name).userType() == QMetaType::QString && given(name))
            throw QgsProcessingException(
                ValueText::tr("%1 is \"%2\", which is no CRS that QGIS knows. Give a "
                              "code such as EPSG:4326.")
                    .arg(name, plain(name).toString()));
        return crs;
    }

private:
    const QgsProcessingAlgorithm& algorithm_;
    const QVariantMap& values_;
    QgsProcessingContext& context_;
};

void refuse(const QString& problem) {
    if (!problem.isEmpty())
        throw QgsProcessingException(problem);
}

int threadCount(double asked) {
    if (asked >= 1)
        return static_cast<int>(std::min<double>(asked, maxThreads));
    return QgsApplication::maxThreads() > 0 ? QgsApplication::maxThreads()
                                            : std::max(1, QThread::idealThreadCount());
}

void readCounts(Settings& settings, const ParameterValues& values) {
    const bool hasExisting = values.given("EXISTING");
    settings.count = values.regional("COUNT");
    if (settings.count && settings.count->expression.isEmpty())
        refuse(countProblem(settings.count->value, hasExisting));
    settings.maxDistance = values.regional("MAX_DISTANCE");
    if (!settings.maxDistance && values.isRequired("MAX_DISTANCE"))
        refuse(ValueText::tr(
            "MAX_DISTANCE has no value. Give a distance, or switch its data-defined override on."));
    if (settings.maxDistance && settings.maxDistance->expression.isEmpty())
        refuse(distanceProblem(settings.maxDistance->value));

    const auto least = values.number("MIN_COUNT");
    const auto most = values.number("MAX_COUNT");
    if (!least || !most)
        return;
    refuse(countProblem(*least, hasExisting));
    refuse(countProblem(*most, hasExisting));
    if (*least > *most)
        refuse(ValueText::tr("The smallest count (MIN_COUNT, %1) is above the largest (MAX_COUNT, %2).")
                   .arg(*least)
                   .arg(*most));
    settings.minCount = static_cast<int>(*least);
    settings.maxCount = static_cast<int>(*most);
}

} // namespace

QString expressionOf(const QVariant& value) {
    if (value.userType() == qMetaTypeId<QgsProperty>()) {
        const auto property = value.value<QgsProperty>();
        if (!property.isActive() || !QgsProcessingParameters::isDynamic({{"value", value}}, "value"))
            return {};
        const QgsPropertyTransformer* assistant = property.transformer();
        return assistant != nullptr ? assistant->toExpression(property.asExpression())
                                    : property.asExpression();
    }
    const QString text = value.toString();
    if (text.startsWith(QLatin1String("field:")))
        return QgsExpression::quotedColumnRef(text.section(':', 1));
    return text.startsWith(QLatin1String("expression:")) ? text.section(':', 1) : QString();
}

Settings readSettings(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                      QgsProcessingContext& context) {
    const ParameterValues values(algorithm, parameters, context);
    Settings settings;
    readCounts(settings, values);

    settings.eachFeature = values.plain("EACH_FEATURE").toBool();
    settings.groupField = values.plain("GROUP_FIELD").toString();
    if (settings.eachFeature && !settings.groupField.isEmpty())
        refuse(
            ValueText::tr("Cover either each feature (EACH_FEATURE) or each value of a field (GROUP_FIELD), "
                          "not both."));

    // The options of each enum parameter are in the order of the core's enum.
    settings.placement = values.choice("PLACEMENT", Placement::Inside);
    settings.search.effort = values.choice("EFFORT", Effort::Normal);
    settings.search.method = values.choice("METHOD", Method::Best);
    settings.inPlane = values.choice("MEASURE", false);
    settings.search.timeLimit = values.number("TIME_LIMIT").value_or(0);
    settings.search.seed = static_cast<std::uint64_t>(std::llround(values.number("SEED").value_or(1)));
    settings.search.threads = threadCount(values.number("THREADS").value_or(0));

    settings.assumedCrs = values.crs("ASSUME_CRS");
    settings.outputCrs = values.crs("OUTPUT_CRS");
    settings.transformContext = context.transformContext();
    return settings;
}

} // namespace facilitycover::plugin
