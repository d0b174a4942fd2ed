#include "output/table.h"

#include "presentation/readable.h"
#include "solving/narration.h"
#include "support/shapes.h"

#include <QJsonDocument>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

constexpr int shapefileNameBytes = 10;

/// The nearest type that every format and every QGIS provider can hold.
QMetaType::Type portableType(QMetaType::Type type) {
    switch (type) {
    case QMetaType::Bool:
    case QMetaType::Int:
    case QMetaType::LongLong:
    case QMetaType::Double:
    case QMetaType::QDate:
    case QMetaType::QDateTime:
        return type;
    case QMetaType::UInt:
        return QMetaType::LongLong;
    default:
        return QMetaType::QString;
    }
}

QString asText(const QVariant& value) {
    switch (value.userType()) {
    case QMetaType::QStringList:
    case QMetaType::QVariantList:
    case QMetaType::QVariantMap:
        return QString::fromUtf8(QJsonDocument::fromVariant(value).toJson(QJsonDocument::Compact));
    case QMetaType::QByteArray:
        return QString::fromLatin1(value.toByteArray().toBase64());
    default:
        return value.toString();
    }
}

void setPosition(QVariantMap& values, const std::optional<LonLat>& position) {
    values["lon"] = position ? QVariant(position->lon) : QVariant();
    values["lat"] = position ? QVariant(position->lat) : QVariant();
}

QVariantMap summaryOf(const Outcome& outcome, const Answer& answer, Question question) {
    const Cover& cover = answer.cover;
    const std::optional<double> distance = outcome.job.region.maxDistance;
    return {{"bound", cover.bound},
            {"gap_pct", gapPercent(cover.radius, cover.bound)},
            {"status", "ok"},
            {"message", (warningsOn(outcome) + notesOn(outcome, answer, question)).join(' ')},
            {"existing", static_cast<int>(cover.sites.size()) - cover.newSiteCount()},
            {"area", answer.area()},
            {"worst_x", answer.worst.asPoint().x()},
            {"worst_y", answer.worst.asPoint().y()},
            {"max_dist", distance ? QVariant(*distance) : QVariant()},
            {"cover_pct", answer.gaps ? QVariant(100 * answer.gaps->coveredShare) : QVariant()}};
}

} // namespace

QString leftBytes(const QString& text, int bytes) {
    const QByteArray utf8 = text.toUtf8();
    if (utf8.size() <= bytes)
        return text;
    while ((utf8[bytes] & 0xC0) == 0x80) // within a character
        --bytes;
    return QString::fromUtf8(utf8.left(bytes));
}

Table::Table(LayerRole role, const Settings& settings, const QgsFields& copiedFields, Layout layout,
             int firstSiteId)
    : role_(role), settings_(settings), layout_(layout), nextSiteId_(firstSiteId) {
    addOwnFields();
    ownFields_ = fields_.count();
    // In a folder the sites' fields choose their names first, so that those are the same for every file.
    if (layout.withFile)
        addSiteCopies();
    regionColumns_ = addCopies(copiedFields);
    if (!layout.withFile)
        addSiteCopies();
}

void Table::addField(const QString& name, QMetaType::Type type) {
    QgsField field = compat::field(name, type);
    // A shapefile's default widths hold no area over 100 square kilometres.
    if (layout_.shortNames && type == QMetaType::Double) {
        field.setLength(32);
        field.setPrecision(15);
    } else if (layout_.shortNames && type == QMetaType::LongLong) {
        field.setLength(18); // any wider is read back as a real number
    } else if (layout_.shortNames && type == QMetaType::QString) {
        field.setLength(shapefileTextBytes);
    }
    fields_.append(field);
}

void Table::addSiteCopies() {
    if (role_ != LayerRole::Sites && role_ != LayerRole::Buffers && role_ != LayerRole::Zones)
        return;
    const QgsFields existing = settings_.existing ? settings_.existing->fields : QgsFields();
    existingColumns_ = addCopies(existing);
    if (!settings_.allowed || !settings_.allowed->hasPoints)
        return;
    // A site is either existing or a candidate, so a field that both layers have needs only one column.
    for (const QgsField& field : settings_.allowed->fields) {
        const int twin = existing.indexFromName(field.name());
        const bool shared = twin >= 0 && existing.at(twin).type() == field.type();
        candidateColumns_.push_back(shared ? existingColumns_[static_cast<std::size_t>(twin)]
                                           : addCopy(field));
    }
}

void Table::addOwnFields() {
    const auto add = [this](QMetaType::Type type, const QStringList& names) {
        for (const QString& name : names)
            addField(name, type);
    };
    const auto addRegion = [&] {
        if (layout_.withFile)
            add(QMetaType::QString, {"file", "layer"});
        add(QMetaType::QString, {"region"});
        if (settings_.question == Question::Compare || role_ == LayerRole::Summary)
            add(QMetaType::Int, {"count"});
    };
    switch (role_) {
    case LayerRole::Sites:
    case LayerRole::Buffers:
    case LayerRole::Zones:
        add(QMetaType::Int, {"site_id"});
        addRegion();
        add(QMetaType::Double, {"radius", "reach", "area"});
        add(QMetaType::Int, {"existing"});
        add(QMetaType::Double, {"lon", "lat"});
        break;
    case LayerRole::Worst:
        addRegion();
        add(QMetaType::Double, {"radius", "lon", "lat"});
        break;
    case LayerRole::Gaps:
        add(QMetaType::Int, {"gap_id"});
        addRegion();
        add(QMetaType::Double, {"max_dist", "area"});
        break;
    case LayerRole::Summary:
        addRegion();
        add(QMetaType::Double, {"radius", "bound", "gap_pct"});
        add(QMetaType::QString, {"status", "message"});
        add(QMetaType::Int, {"existing"});
        add(QMetaType::Double, {"area", "worst_x", "worst_y"});
        if (settings_.maxDistance)
            add(QMetaType::Double, {"max_dist"});
        if (settings_.maxDistance && settings_.question == Question::Assess)
            add(QMetaType::Double, {"cover_pct"});
        break;
    }
}

/// Returns the column. No width is copied: text that fitted it in one encoding may not fit it in another.
int Table::addCopy(const QgsField& field) {
    QMetaType::Type type = portableType(compat::typeOf(field));
    if (layout_.shortNames && type == QMetaType::QDateTime)
        type = QMetaType::QString; // A shapefile's dates have no time of day.
    addField(freeName(field.name()), type);
    return fields_.count() - 1;
}

std::vector<int> Table::addCopies(const QgsFields& source) {
    std::vector<int> columns;
    for (const QgsField& field : source)
        columns.push_back(addCopy(field));
    return columns;
}

QString Table::freeName(const QString& wanted) const {
    // Formats keep these for their own key and geometry, and a copied key would not be unique.
    const QStringList taken = fields_.names() + QStringList{"", "fid", "ogc_fid", "geom", "geometry"};
    for (int attempt = 1;; ++attempt) {
        const QString suffix = attempt == 1 ? QString() : QStringLiteral("_%1").arg(attempt);
        const QString stem = layout_.shortNames
                                 ? leftBytes(wanted, shapefileNameBytes - static_cast<int>(suffix.size()))
                                 : wanted;
        if (!taken.contains(stem + suffix, Qt::CaseInsensitive))
            return stem + suffix;
    }
}

compat::WkbType Table::geometryType() const {
    if (role_ == LayerRole::Summary)
        return compat::WkbType::NoGeometry;
    const bool points = role_ == LayerRole::Sites || role_ == LayerRole::Worst;
    return points ? compat::WkbType::Point : compat::WkbType::MultiPolygon;
}

QString Table::nameOf(LayerRole role) {
    static const QMap<LayerRole, QString> names{{LayerRole::Sites, "sites"}, {LayerRole::Buffers, "buffers"},
                                                {LayerRole::Zones, "zones"}, {LayerRole::Worst, "worst"},
                                                {LayerRole::Gaps, "gaps"},   {LayerRole::Summary, "summary"}};
    return names.value(role);
}

void Table::copyInto(QgsFeature& feature, const std::vector<int>& columns,
                     const QgsAttributes& values) const {
    for (int k = 0; k < std::min(static_cast<int>(columns.size()), static_cast<int>(values.size())); ++k) {
        const int column = columns[static_cast<std::size_t>(k)];
        const bool text = compat::typeOf(fields_.at(column)) == QMetaType::QString;
        if (!compat::isNull(values[k]))
            feature.setAttribute(column, text ? asText(values[k]) : values[k]);
    }
}

QgsFeature Table::featureOf(const Outcome& outcome, const Values& values, const QgsGeometry& geometry) const {
    QgsFeature feature(fields_);
    for (int column = 0; column < ownFields_; ++column)
        feature.setAttribute(column, values.value(fields_.at(column).name()));
    copyInto(feature, regionColumns_, outcome.job.region.attributes);
    feature.setGeometry(geometry);
    return feature;
}

void Table::write(const Outcome& outcome, const std::function<void(QgsFeature&)>& add) {
    const RegionInput& region = outcome.job.region;
    Values values{
        {"file", outcome.job.setting->file}, {"layer", outcome.job.setting->layer}, {"region", region.name}};
    const auto addFeature = [&](const QgsGeometry& geometry) {
        QgsFeature feature = featureOf(outcome, values, geometry);
        add(feature);
    };
    if (outcome.failed() && role_ == LayerRole::Summary) {
        values["status"] = "failed";
        values["message"] = outcome.failure;
        addFeature({});
    }
    for (const Answer& answer : outcome.answers) {
        values["count"] = answer.cover.newSiteCount();
        values["radius"] = answer.cover.radius;
        if (role_ == LayerRole::Summary) {
            values.insert(summaryOf(outcome, answer, settings_.question));
            addFeature({});
        } else if (role_ == LayerRole::Worst) {
            setPosition(values, answer.worstPosition);
            addFeature(answer.worst);
        } else if (role_ != LayerRole::Gaps) {
            writeSites(outcome, answer, values, add);
        } else if (answer.gaps) {
            values["max_dist"] = region.maxDistance.value_or(0);
            for (std::size_t k = 0; k < answer.gapShapes.size(); ++k) {
                values["gap_id"] = static_cast<int>(k) + 1;
                values["area"] = answer.gaps->pieces[k].area;
                addFeature(answer.gapShapes[k]);
            }
        }
    }
}

void Table::writeSites(const Outcome& outcome, const Answer& answer, Values values,
                       const std::function<void(QgsFeature&)>& add) {
    const SiteRules& rules = outcome.job.setting->siteRules;
    const std::vector<QgsGeometry>& shapes = role_ == LayerRole::Sites     ? answer.sites
                                             : role_ == LayerRole::Buffers ? answer.buffers
                                                                           : answer.zones;
    for (std::size_t k = 0; k < shapes.size(); ++k) {
        const Site& site = answer.cover.sites[k];
        values["site_id"] = nextSiteId_++;
        if (shapes[k].isEmpty())
            continue; // A site that is nearest to no part of the region has no zone.
        values["reach"] = site.reach;
        values["area"] = answer.zoneAreas[k];
        values["existing"] = site.existing ? 1 : 0;
        setPosition(values, answer.positions[k]);
        QgsFeature feature = featureOf(outcome, values, shapes[k]);
        if (site.source >= 0) {
            const auto& attributes = site.existing ? rules.existingAttributes : rules.allowedAttributes;
            copyInto(feature, site.existing ? existingColumns_ : candidateColumns_,
                     attributes.at(static_cast<std::size_t>(site.source)));
        }
        add(feature);
    }
}

} // namespace facilitycover::plugin
