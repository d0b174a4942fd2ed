#include "folder/run_signature.h"

#include "input/roads.h"
#include "reading/input_file.h"
#include "reading/raster.h"
#include "support/compat.h"
#include "support/crs_choice.h"

#include <qgsexception.h>
#include <qgsexpression.h>
#include <qgsvectorlayer.h>

#include <QCoreApplication>
#include <QCryptographicHash>
#include <QDateTime>
#include <QJsonDocument>
#include <QLocale>
#include <QtEndian>

namespace facilitycover::plugin {
namespace {

struct SignatureText {
    Q_DECLARE_TR_FUNCTIONS(RunSignature)
};

QString exactText(double number) {
    return QString::number(number, 'f', QLocale::FloatingPointShortest);
}

QString layerText(const QByteArray& hash) {
    return QStringLiteral("layer ") + QString::fromLatin1(hash.toHex().left(16));
}

QString signatureOf(const std::optional<RegionalNumber>& number) {
    if (!number)
        return {};
    return number->expression.isEmpty() ? exactText(number->value) : number->expression;
}

/// As QGIS's provider gives it, so that a file and its layer hash alike.
QString hashedText(const QVariant& value) {
    if (value.userType() != QMetaType::QDateTime || compat::readsTimeZones || compat::isNull(value))
        return value.toString();
    return QVariant(QDateTime(value.toDateTime().date(), value.toDateTime().time())).toString();
}

QString signatureOf(const std::optional<RuleLayer>& layer) {
    if (!layer)
        return {};
    QCryptographicHash hash(QCryptographicHash::Sha1);
    hash.addData((QStringList(crsDefinition(layer->crs)) + layer->fields.names()).join('\n').toUtf8());
    for (const QgsFeature& feature : layer->features) {
        hash.addData(feature.geometry().asWkb());
        for (const QVariant& value : feature.attributes())
            hash.addData(QString(hashedText(value) + '\n').toUtf8());
    }
    return layerText(hash.result());
}

/// The lines as they are driven, whatever else their file holds.
QString signatureOf(const Roads& roads) {
    QCryptographicHash hash(QCryptographicHash::Sha1);
    hash.addData(crsDefinition(roads.layer.crs).toUtf8());
    QByteArray bytes;
    const auto add = [&](std::initializer_list<double> numbers) {
        bytes.resize(0);
        for (const double number : numbers) {
            const double portable = qToLittleEndian(number);
            bytes.append(reinterpret_cast<const char*>(&portable), sizeof portable);
        }
        hash.addData(bytes);
    };
    const RoadLines& lines = roads.lines();
    for (const Point point : lines.points())
        add({point.x, point.y});
    for (const RoadLines::Part& part : lines.parts())
        add({static_cast<double>(part.end), static_cast<double>(part.line)});
    for (const RoadTraits& road : lines.traits())
        add({road.speed, road.cost.value_or(-1),
             (road.forward ? 1.0 : 0) + (road.backward ? 2 : 0) + (road.served ? 4 : 0) +
                 (road.open ? 8 : 0)});
    return layerText(hash.result());
}

template <class Enum>
QString choiceText(Enum value) {
    return QString::number(static_cast<int>(value));
}

QJsonObject signatureOf(const RoadSettings& roads) {
    return {{"STRATEGY", choiceText(roads.options.strategy)},
            {"TRAVEL", choiceText(roads.options.travel)},
            {"ROAD_RULES", choiceText(roads.rules)},
            {"DIRECTION_FIELD", roads.directionField},
            {"VALUE_FORWARD", roads.forwardValue},
            {"VALUE_BACKWARD", roads.backwardValue},
            {"VALUE_BOTH", roads.bothValue},
            {"DEFAULT_DIRECTION", choiceText(roads.defaultDirection)},
            {"SPEED_FIELD", roads.speedField},
            {"DEFAULT_SPEED", exactText(roads.defaultSpeed)},
            {"COST_FIELD", roads.costField},
            {"TOLERANCE", exactText(roads.options.tolerance)},
            {"POINT_TOLERANCE", exactText(roads.options.longestLeg)},
            {"MARGIN", exactText(roads.margin)}};
}

/// Release 5903bdf read a file of rules through QGIS, which decodes some text otherwise and shows only a
/// KML's first folder. Empty unless the layer is a file.
std::optional<RuleLayer> asQgisReads(const std::optional<RuleLayer>& layer) {
    if (!layer || !fileAddressOf(layer->source))
        return std::nullopt;
    QgsVectorLayer::LayerOptions options(false);
    options.skipCrsValidation = true;
    const QgsVectorLayer file(layer->source, {}, QStringLiteral("ogr"), options);
    RuleLayer read{layer->parameter, earthlyCrs(file.crs()), file.fields(), {}, {}};
    QgsFeature feature;
    for (QgsFeatureIterator features = file.getFeatures(); features.nextFeature(feature);) {
        if (!feature.geometry().isEmpty())
            read.features.push_back(feature);
    }
    return read;
}

/// The project's choices among datum shifts.
QString signatureOf(const QgsCoordinateTransformContext& context) {
    QStringList choices;
    const auto operations = context.coordinateOperations();
    for (auto choice = operations.begin(); choice != operations.end(); ++choice)
        choices << QStringList{choice.key().first, choice.key().second, choice.value()}.join(' ');
    return choices.join(QLatin1String("; "));
}

bool measuresGeometry(const std::optional<RegionalNumber>& number) {
    return number && QgsExpression(number->expression).needsGeometry();
}

} // namespace

QJsonObject signatureOf(const Settings& settings, const FolderSettings& folder) {
    const auto flag = [](bool on) { return QLatin1String(on ? "true" : "false"); };
    const QString limit = signatureOf(settings.maxDistance);
    const Raster* raster = settings.demand ? settings.demand->raster.get() : nullptr;
    QJsonObject signature{
        {"PATTERN", folder.pattern},
        {"RECURSIVE", flag(folder.recursive)},
        {"ENCODING", settings.reading.encoding.toUpper()},
        {"X_FIELD", settings.reading.xField},
        {"Y_FIELD", settings.reading.yField},
        {"TABLE_CRS", crsDefinition(settings.reading.tableCrs)},
        {"COUNT", signatureOf(settings.count)},
        {"MAX_DISTANCE", settings.travel.isFastest() ? QString() : limit},
        {"MAX_TIME", settings.travel.isFastest() ? limit : QString()},
        {"ROADS", settings.roads ? signatureOf(*settings.roads) : QString()},
        {"DEMAND", raster != nullptr ? QString() : signatureOf(settings.demand)},
        {"DEMAND_RASTER", raster != nullptr ? layerText(raster->fingerprint()) : QString()},
        {"DEMAND_BAND", raster != nullptr ? QString::number(settings.demandBand) : QString()},
        {"WRITE_CELLS", raster != nullptr ? QString(flag(folder.writesCells)) : QString()},
        {"WEIGHT_FIELD", settings.weightField},
        {"EACH_FEATURE", flag(settings.eachFeature)},
        {"GROUP_FIELD", settings.groupField},
        {"PLACEMENT", choiceText(settings.placement)},
        {"EXISTING", signatureOf(settings.existing)},
        {"ALLOWED", signatureOf(settings.allowed)},
        {"EXCLUDED", signatureOf(settings.excluded)},
        {"EFFORT", choiceText(settings.search.effort)},
        {"METHOD", choiceText(settings.search.method)},
        {"MEASURE", choiceText(settings.inPlane)},
        {"TIME_LIMIT", exactText(settings.search.timeLimit)},
        {"SEED", QString::number(settings.search.seed)},
        {"ASSUME_CRS", crsDefinition(settings.assumedCrs)},
        {"OUTPUT_CRS", crsDefinition(settings.outputCrs)},
        {"ELLIPSOID", measuresGeometry(settings.count) || measuresGeometry(settings.maxDistance)
                          ? settings.ellipsoid
                          : QString()},
        {"TRANSFORMATIONS", signatureOf(settings.transformContext)}};
    const QJsonObject byRoad = settings.roads ? signatureOf(settings.travel) : QJsonObject();
    for (const QString& name : byRoad.keys())
        signature.insert(name, byRoad[name]);
    if (settings.targetPercent)
        signature.insert("TARGET_PCT", exactText(*settings.targetPercent));
    if (settings.setback > 0)
        signature.insert("SETBACK", exactText(settings.setback));
    if (settings.minArea > 0)
        signature.insert("MIN_AREA", exactText(settings.minArea));
    return signature;
}

void checkSameSignature(const QJsonObject& stored, const QJsonObject& current, const Settings& settings) {
    const auto shown = [](const QString& text) {
        return text.isEmpty() ? SignatureText::tr("not set") : text;
    };
    QStringList changes;
    // A file from before a setting was recorded is taken to have had the same, but none of these.
    const QStringList unsetIfAbsent{"ROADS", "DEMAND", "DEMAND_RASTER", "TARGET_PCT", "SETBACK", "MIN_AREA"};
    QStringList names = current.keys() + unsetIfAbsent;
    names.removeDuplicates();
    for (const QString& name : std::as_const(names)) {
        const QString before = stored[name].toString();
        const QString now = current[name].toString();
        if (before == now || (!stored.contains(name) && !unsetIfAbsent.contains(name)))
            continue;
        QString change = SignatureText::tr("%1 was %2 and is %3").arg(name, shown(before), shown(now));
        for (const auto* layer : {&settings.existing, &settings.allowed, &settings.excluded}) {
            const std::optional<RuleLayer> read =
                *layer && (*layer)->parameter == name ? asQgisReads(*layer) : std::nullopt;
            if (read && signatureOf(read) == before)
                change = read->features.size() == (*layer)->features.size()
                             ? QString()
                             : SignatureText::tr("an earlier release read only a part of %1").arg(name);
        }
        if (!change.isEmpty())
            changes << change;
    }
    if (!changes.isEmpty())
        throw QgsProcessingException(
            SignatureText::tr("The output was made with other settings, so it cannot be resumed: %1. Use the "
                              "same settings, choose another output, or turn RESUME off to start again.")
                .arg(changes.join(QLatin1String("; "))));
}

} // namespace facilitycover::plugin
