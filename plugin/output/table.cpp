#include "output/table.h"

#include "output/field_names.h"

#include <QJsonDocument>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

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

} // namespace

Table::Table(const LayerKind& kind, const Question& question, const Settings& settings,
             const QgsFields& copiedFields, Layout layout, int firstSiteId)
    : kind_(kind), settings_(settings), layout_(layout), nextSiteId_(firstSiteId) {
    addOwnFields(question);
    ownFields_ = fields_.count();
    if (kind.copies == LayerKind::Copies::Demand && settings.demand)
        demandColumns_ = addCopies(settings.demand->fields);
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
    } else if (layout_.shortNames && type == QMetaType::Int) {
        field.setLength(10);
    } else if (layout_.shortNames && type == QMetaType::LongLong) {
        field.setLength(18); // any wider is read back as a real number
    } else if (layout_.shortNames && type == QMetaType::QString) {
        field.setLength(shapefileTextBytes);
    }
    fields_.append(field);
}

void Table::addSiteCopies() {
    if (kind_.copies != LayerKind::Copies::Sites)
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

void Table::addOwnFields(const Question& question) {
    if (!kind_.idField.isEmpty())
        addField(kind_.idField, QMetaType::Int);
    for (const QString& name :
         layout_.withFile ? QStringList{"file", "layer", "region"} : QStringList{"region"})
        addField(name, QMetaType::QString);
    if ((question.covers() == Covers::PerCount && !kind_.regionRows) || kind_.isSummary())
        addField("count", QMetaType::Int);
    for (const Column& column : kind_.columns)
        addField(column.name, column.type);
    for (const Column& column : settings_.hasService() ? kind_.serviceColumns : std::vector<Column>())
        addField(column.name, column.type);
    for (const Column& column : kind_.isSummary() ? question.summaryColumns() : std::vector<Column>())
        addField(column.name, column.type);
    if (kind_.isOfSites())
        addField("site_no", QMetaType::Int);
}

/// Returns the column. No width is copied: text that fitted it in one encoding may not fit it in another.
int Table::addCopy(const QgsField& field) {
    QMetaType::Type type = portableType(compat::typeOf(field));
    if (layout_.shortNames && type == QMetaType::QDateTime)
        type = QMetaType::QString; // A shapefile's dates have no time of day.
    const bool namesShapes =
        layout_.hasWktColumn && field.name().compare(QLatin1String("WKT"), Qt::CaseInsensitive) == 0;
    addField(freeFieldName(namesShapes ? field.name() + "_2" : field.name(), fields_, layout_.shortNames),
             type);
    return fields_.count() - 1;
}

std::vector<int> Table::addCopies(const QgsFields& source) {
    std::vector<int> columns;
    for (const QgsField& field : source)
        columns.push_back(addCopy(field));
    return columns;
}

QString Table::copyOf(bool existing, int column) const {
    const std::vector<int>& columns = existing ? existingColumns_ : candidateColumns_;
    return column >= 0 && column < static_cast<int>(columns.size())
               ? fields_.at(columns[static_cast<std::size_t>(column)]).name()
               : QString();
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

void Table::copySource(QgsFeature& feature, const TableRow& row, const SiteRules& rules) const {
    const auto copy = [&](const std::optional<RuleLayer>& layer, const SiteRules::Features& features,
                          int piece, const std::vector<int>& columns) {
        if (layer && piece >= 0)
            copyInto(feature, columns,
                     layer->features[features->at(static_cast<std::size_t>(piece))].attributes());
    };
    if (row.demand >= 0 && rules.demandIsRaster)
        feature.setAttribute(demandColumns_.front(),
                             rules.demand->at(static_cast<std::size_t>(row.demand)).weight);
    else if (row.site == nullptr)
        copy(settings_.demand, rules.demandFeatures, row.demand, demandColumns_);
    else if (row.site->existing)
        copy(settings_.existing, rules.existingFeatures, row.site->source, existingColumns_);
    else
        copy(settings_.allowed, rules.allowedFeatures, row.site->source, candidateColumns_);
}

void Table::write(const Outcome& outcome, const std::function<void(QgsFeature&)>& add) {
    const LayerSetting& setting = *outcome.job.setting;
    QVariantMap shared{{"file", setting.file}, {"layer", setting.layer}, {"region", outcome.job.region.name}};
    const QStringList names = fields_.names();
    const auto addRow = [&](const TableRow& row) {
        const QVariant id = row.values.value(kind_.idField);
        shared["site_no"] = id.isNull() ? QVariant() : QVariant(id.toInt() - nextSiteId_ + 1);
        QgsFeature feature(fields_);
        QgsAttributes values(fields_.count());
        for (int column = 0; column < ownFields_; ++column) {
            const auto own = row.values.find(names[column]);
            values[column] = own != row.values.end() ? *own : shared.value(names[column]);
        }
        feature.setAttributes(values);
        copyInto(feature, regionColumns_, outcome.job.region.attributes);
        copySource(feature, row, setting.siteRules);
        feature.setGeometry(row.geometry);
        add(feature);
    };
    if (kind_.regionRows) {
        kind_.regionRows(outcome, addRow);
        return;
    }
    if (outcome.failed() && kind_.isSummary())
        addRow({{{"status", "failed"},
                 {"message", outcome.failure},
                 {"weight", outcome.weight},
                 {"unreached", outcome.weight}},
                {}});
    for (const Answer& answer : outcome.answers) {
        shared["count"] = answer.cover.newSiteCount();
        shared["radius"] = answer.cover.radius;
        kind_.rows(outcome, answer, nextSiteId_, addRow);
        nextSiteId_ += static_cast<int>(answer.cover.sites.size());
    }
}

} // namespace facilitycover::plugin
