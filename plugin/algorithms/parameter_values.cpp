#include "algorithms/parameter_values.h"

#include "input/regional_numbers.h"
#include "reading/decoder.h"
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

/// More threads than this only cost memory.
constexpr int maxThreads = 256;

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

QVariant ParameterValues::plain(const QString& name) const {
    const QgsProcessingParameterDefinition* definition = algorithm_.parameterDefinition(name);
    if (definition == nullptr)
        return {};
    QVariant value = values_.value(name);
    if (value.userType() == qMetaTypeId<QgsProperty>())
        value = value.value<QgsProperty>().value(context_.expressionContext());
    return compat::isBlank(value) ? definition->defaultValue() : value;
}

bool ParameterValues::given(const QString& name) const {
    return !compat::isBlank(plain(name));
}

std::optional<double> ParameterValues::number(const QString& name) const {
    if (!given(name))
        return std::nullopt;
    bool isNumber = false;
    const double value = plain(name).toDouble(&isNumber);
    if (!isNumber || !std::isfinite(value))
        throw QgsProcessingException(
            tr("%1 must be a number, without a unit and with a point for decimals, and is \"%2\".")
                .arg(name, plain(name).toString()));
    return value;
}

std::optional<RegionalNumber> ParameterValues::regional(const QString& name) const {
    if (const QString expression = expressionOf(values_.value(name));
        algorithm_.parameterDefinition(name) != nullptr && !expression.isEmpty())
        return RegionalNumber{0, expression};
    const auto value = number(name);
    return value ? std::optional(RegionalNumber{*value, {}}) : std::nullopt;
}

int ParameterValues::choice(const QString& name, int otherwise) const {
    const QgsProcessingParameterDefinition* definition = algorithm_.parameterDefinition(name);
    return definition == nullptr ? otherwise
                                 : QgsProcessingParameters::parameterAsEnum(definition, values_, context_);
}

QgsCoordinateReferenceSystem ParameterValues::crs(const QString& name) const {
    const auto crs =
        QgsProcessingParameters::parameterAsCrs(algorithm_.parameterDefinition(name), values_, context_);
    if (!crs.isValid() && plain(name).userType() == QMetaType::QString && given(name))
        throw QgsProcessingException(tr("%1 is \"%2\", which is no CRS that QGIS knows. Give a "
                                        "code such as EPSG:4326.")
                                         .arg(name, plain(name).toString()));
    return crs;
}

void ParameterValues::readNumbers(Settings& settings) const {
    const bool hasExisting = given("EXISTING");
    settings.count = regional("COUNT");
    if (settings.count && settings.count->expression.isEmpty())
        refuse(countProblem(settings.count->value, hasExisting));
    settings.maxDistance = regional(settings.limitName());
    if (settings.maxDistance && settings.maxDistance->expression.isEmpty())
        refuse(limitProblem(settings.maxDistance->value, settings));
}

int ParameterValues::count(const QString& name) const {
    const double value = number(name).value_or(0);
    refuse(countProblem(value, given("EXISTING")));
    return static_cast<int>(value);
}

void ParameterValues::requireLimit() const {
    if (const Settings all = settings(); !all.maxDistance)
        refuse(tr("%1 has no value. Give one, or switch its data-defined override on.").arg(all.limitName()));
}

ReadOptions ParameterValues::readOptions() const {
    ReadOptions options{text("ENCODING").trimmed(), text("X_FIELD").trimmed(), text("Y_FIELD").trimmed(),
                        crs("TABLE_CRS")};
    if (!options.encoding.isEmpty() && !Decoder::knows(options.encoding))
        refuse(
            tr("ENCODING is \"%1\", which is no encoding that is known. Give a name such as UTF-8, CP1251 or "
               "SHIFT_JIS.")
                .arg(options.encoding));
    if (options.xField.isEmpty() != options.yField.isEmpty())
        refuse(tr("Give both X_FIELD and Y_FIELD, or neither. For a column of WKT, give its name as both."));
    return options;
}

Settings ParameterValues::settings() const {
    Settings settings;
    settings.travel = roadSettings();
    settings.weightField = text("WEIGHT_FIELD");
    settings.demandBand = demandBand();
    settings.targetPercent = targetPercent();
    readNumbers(settings);
    settings.reading = readOptions();

    settings.eachFeature = plain("EACH_FEATURE").toBool();
    settings.groupField = plain("GROUP_FIELD").toString();
    if (settings.eachFeature && !settings.groupField.isEmpty())
        refuse(tr("Cover either each feature (EACH_FEATURE) or each value of a field (GROUP_FIELD), "
                  "not both."));

    settings.minArea = magnitude("MIN_AREA", true);
    settings.setback = magnitude("SETBACK", true);

    // The options of each enum parameter are in the order of the core's enum.
    settings.placement = static_cast<Placement>(choice("PLACEMENT", 0));
    settings.search.effort = static_cast<Effort>(choice("EFFORT", 1));
    settings.search.method = static_cast<Method>(choice("METHOD", 0));
    settings.inPlane = choice("MEASURE", 0) == 1;
    settings.search.timeLimit = number("TIME_LIMIT").value_or(0);
    settings.search.seed = static_cast<std::uint64_t>(std::llround(number("SEED").value_or(1)));
    settings.search.threads = threadCount(number("THREADS").value_or(0));

    settings.assumedCrs = crs("ASSUME_CRS");
    settings.outputCrs = crs("OUTPUT_CRS");
    settings.transformContext = context_.transformContext();
    refuse(travelProblem(settings));
    return settings;
}

} // namespace facilitycover::plugin
