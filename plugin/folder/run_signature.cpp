#include "folder/run_signature.h"

#include "reading/input_file.h"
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

namespace facilitycover::plugin {
namespace {

struct SignatureText {
    Q_DECLARE_TR_FUNCTIONS(RunSignature)
};

QString exactText(double number) {
    return QString::number(number, 'f', QLocale::FloatingPointShortest);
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
    return QStringLiteral("layer ") + QString::fromLatin1(hash.result().toHex().left(16));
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
    const auto choice = [](auto value) { return QString::number(static_cast<int>(value)); };
    const auto flag = [](bool on) { return QLatin1String(on ? "true" : "false"); };
    return {{"PATTERN", folder.pattern},
            {"RECURSIVE", flag(folder.recursive)},
            {"ENCODING", settings.reading.encoding.toUpper()},
            {"X_FIELD", settings.reading.xField},
            {"Y_FIELD", settings.reading.yField},
            {"TABLE_CRS", crsDefinition(settings.reading.tableCrs)},
            {"COUNT", signatureOf(settings.count)},
            {"MAX_DISTANCE", signatureOf(settings.maxDistance)},
            {"EACH_FEATURE", flag(settings.eachFeature)},
            {"GROUP_FIELD", settings.groupField},
            {"PLACEMENT", choice(settings.placement)},
            {"EXISTING", signatureOf(settings.existing)},
            {"ALLOWED", signatureOf(settings.allowed)},
            {"EXCLUDED", signatureOf(settings.excluded)},
            {"EFFORT", choice(settings.search.effort)},
            {"METHOD", choice(settings.search.method)},
            {"MEASURE", choice(settings.inPlane)},
            {"TIME_LIMIT", exactText(settings.search.timeLimit)},
            {"SEED", QString::number(settings.search.seed)},
            {"ASSUME_CRS", crsDefinition(settings.assumedCrs)},
            {"OUTPUT_CRS", crsDefinition(settings.outputCrs)},
            {"ELLIPSOID", measuresGeometry(settings.count) || measuresGeometry(settings.maxDistance)
                              ? settings.ellipsoid
                              : QString()},
            {"TRANSFORMATIONS", signatureOf(settings.transformContext)}};
}

void checkSameSignature(const QJsonObject& stored, const QJsonObject& current, const Settings& settings) {
    const auto shown = [](const QString& text) {
        return text.isEmpty() ? SignatureText::tr("not set") : text;
    };
    QStringList changes;
    for (const QString& name : current.keys()) {
        const QString before = stored[name].toString();
        const QString now = current[name].toString();
        // A file from before a setting was recorded is taken to have had the same.
        if (!stored.contains(name) || before == now)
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
