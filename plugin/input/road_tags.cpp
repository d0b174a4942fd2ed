#include "input/road_tags.h"

#include "support/compat.h"

#include <QHash>
#include <QRegularExpression>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

constexpr double walkingKmh = 5;
constexpr double trackKmh = 15;
constexpr double ferryKmh = 20;
constexpr double kmhPerMph = 1.609344;

/// In the order of RoadTags::Key.
const QStringList& tagKeys() {
    static const QStringList keys{"highway", "fclass",   "route",  "motorcar", "motor_vehicle", "vehicle",
                                  "access",  "maxspeed", "oneway", "junction", "tunnel"};
    return keys;
}

/// Empty for a class that is not travelled.
std::optional<double> speedOfClass(const QString& kind, RoadRules rules) {
    static const QHash<QString, double> byCar{
        {"motorway", 110},      {"trunk", 90},         {"primary", 70},      {"secondary", 60},
        {"tertiary", 50},       {"motorway_link", 40}, {"trunk_link", 40},   {"primary_link", 40},
        {"secondary_link", 40}, {"tertiary_link", 40}, {"unclassified", 40}, {"residential", 30},
        {"road", 30},           {"unknown", 30},       {"service", 15},      {"living_street", 10}};
    if (rules == RoadRules::Foot)
        return kind.isEmpty() || kind.startsWith(QLatin1String("motorway")) ? std::nullopt
                                                                            : std::optional(walkingKmh);
    if (rules == RoadRules::CarAndTracks && kind.startsWith(QLatin1String("track")))
        return trackKmh;
    const auto known = byCar.find(kind);
    return known == byCar.end() ? std::nullopt : std::optional(*known);
}

/// Empty when there is no number.
std::optional<double> speedLimitIn(const QString& maxspeed) {
    static const QRegularExpression number(QStringLiteral(R"(((?:^-)?\d+(?:\.\d+)?)\s*(mph)?)"));
    const QRegularExpressionMatch found = number.match(maxspeed);
    if (!found.hasMatch())
        return std::nullopt;
    return found.captured(1).toDouble() * (found.capturedLength(2) > 0 ? kmhPerMph : 1);
}

bool isOneOf(const QString& value, std::initializer_list<const char*> words) {
    return std::any_of(words.begin(), words.end(), [&](const char* word) {
        return value.compare(QLatin1String(word), Qt::CaseInsensitive) == 0;
    });
}

/// The next text in quotes, in which a backslash escapes; empty at the end, and where a shapefile has cut it.
std::optional<QStringView> takeQuoted(QStringView& text) {
    const auto start = text.indexOf('"') + 1;
    for (auto end = start; start > 0 && end < text.size(); end += text[end] == '\\' ? 2 : 1) {
        if (text[end] == '"') {
            const QStringView quoted = text.mid(start, end - start);
            text = text.mid(end + 1);
            return quoted;
        }
    }
    return std::nullopt;
}

/// GDAL writes "key"=>"value" or JSON, and a database gives a map.
template <class Take>
void forEachOtherTag(const QVariant& tags, const Take& take) {
    if (tags.userType() == QMetaType::QVariantMap) {
        const QVariantMap map = tags.toMap();
        for (auto tag = map.begin(); tag != map.end(); ++tag)
            take(tag.key(), tag.value().toString());
        return;
    }
    const QString text = tags.toString();
    QStringView rest(text);
    while (const std::optional<QStringView> key = takeQuoted(rest)) {
        if (rest.startsWith(QLatin1String("=>NULL")))
            continue;
        const std::optional<QStringView> value = takeQuoted(rest);
        if (!value)
            return;
        take(*key, *value);
    }
}

} // namespace

RoadTags::RoadTags(const QgsFields& fields, RoadRules rules)
    : rules_(rules), otherTags_(fields.lookupField(QStringLiteral("other_tags"))) {
    constexpr int shapefileNameLength = 10;
    for (std::size_t key = 0; key < KeyCount; ++key) {
        const QString& name = tagKeys()[static_cast<int>(key)];
        columns_[key] = fields.lookupField(name);
        if (columns_[key] < 0)
            columns_[key] = fields.lookupField(name.left(shapefileNameLength));
    }
}

QgsAttributeList RoadTags::columns() const {
    QgsAttributeList columns(columns_.begin(), columns_.end());
    columns << otherTags_;
    columns.removeAll(-1);
    return arePresent() ? columns : QgsAttributeList();
}

RoadTags::Values RoadTags::valuesOf(const QgsFeature& feature) const {
    Values values;
    for (std::size_t key = 0; key < KeyCount; ++key) {
        if (const QVariant value = feature.attribute(columns_[key]); !compat::isNull(value))
            values[key] = value.toString();
    }
    forEachOtherTag(feature.attribute(otherTags_), [&](QStringView name, QStringView value) {
        for (std::size_t key = 0; key < KeyCount; ++key) {
            if (name == tagKeys()[static_cast<int>(key)] && values[key].isEmpty())
                values[key] = value.toString();
        }
    });
    return values;
}

std::optional<Direction> RoadTags::directionOf(const Values& tags, const QString& kind) {
    const QString& oneway = tags[Oneway];
    if (oneway.isEmpty())
        return kind == QLatin1String("motorway") || tags[Junction] == QLatin1String("roundabout")
                   ? std::optional(Direction::Forward)
                   : std::nullopt;
    if (isOneOf(oneway, {"yes", "true", "1", "1.0", "F"}))
        return Direction::Forward;
    return isOneOf(oneway, {"-1", "-1.0", "reverse", "T"}) ? Direction::Backward : Direction::Both;
}

TaggedWay RoadTags::wayOf(const QgsFeature& feature) const {
    if (!arePresent())
        return {};
    const Values tags = valuesOf(feature);
    const QString& kind = tags[Highway].isEmpty() ? tags[Fclass] : tags[Highway];
    TaggedWay way;
    way.speed = speedOfClass(kind, rules_);
    if (!way.speed && tags[Route] != QLatin1String("ferry"))
        return {TaggedWay::Use::NoRoad};
    const bool byCar = rules_ != RoadRules::Foot;
    for (const Key key : {Motorcar, MotorVehicle, Vehicle, Access}) {
        if (byCar && (tags[key] == QLatin1String("no") || tags[key] == QLatin1String("private")))
            return {TaggedWay::Use::Forbidden};
        if (!tags[key].isEmpty())
            break;
    }
    if (!way.speed)
        return {TaggedWay::Use::Road, ferryKmh, Direction::Both, false, false};

    way.open =
        !kind.startsWith(QLatin1String("motorway")) && !isOneOf(tags[Tunnel], {"yes", "true", "1", "T"});
    way.direction = byCar ? directionOf(tags, kind) : Direction::Both;
    if (byCar && !tags[Maxspeed].isEmpty()) {
        const std::optional<double> limit = speedLimitIn(tags[Maxspeed]);
        way.hasOddLimit = !limit;
        way.speed = limit > 0.0 ? limit : way.speed;
    }
    return way;
}

} // namespace facilitycover::plugin
