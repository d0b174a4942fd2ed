#include "folder/stored_results.h"

#include "support/crs_choice.h"
#include "support/failure.h"
#include "support/shapes.h"

#include <algorithm>

namespace facilitycover::plugin {
namespace {

/// Walks a layer in the order in which it was written.
class StoredRows {
public:
    explicit StoredRows(OGRLayerH layer) : layer_(layer) {
        OGR_L_ResetReading(layer);
        advance();
    }

    explicit operator bool() const { return row_ != nullptr; }
    void advance() { row_.reset(OGR_L_GetNextFeature(layer_)); }

    QString text(const char* field) const {
        return QString::fromUtf8(OGR_F_GetFieldAsString(row_.get(), column(field)));
    }
    double number(const char* field) const { return OGR_F_GetFieldAsDouble(row_.get(), column(field)); }
    int integer(const char* field) const { return OGR_F_GetFieldAsInteger(row_.get(), column(field)); }
    bool has(const char* field) const { return column(field) >= 0; }
    QgsGeometry geometry() const {
        return QgsOgrUtils::ogrGeometryToQgsGeometry(OGR_F_GetGeometryRef(row_.get()));
    }
    std::optional<double> numberIfSet(const char* field) const {
        return OGR_F_IsFieldSetAndNotNull(row_.get(), column(field)) != 0 ? std::optional(number(field))
                                                                          : std::nullopt;
    }
    Weights weights() const {
        return {number("weight"), number("unreached"), numberIfSet("served"), numberIfSet("mean")};
    }
    bool failed() const { return text("status") != QLatin1String("ok"); }
    bool sameRegion(const StoredRows& other) const {
        return row_ && text("file") == other.text("file") && text("layer") == other.text("layer") &&
               text("region") == other.text("region");
    }

private:
    int column(const char* field) const { return OGR_F_GetFieldIndex(row_.get(), field); }

    OGRLayerH layer_;
    OgrFeature row_;
};

void readCover(ReportEntry& entry, const StoredRows& summary, StoredRows& sites, StoredRows& zones) {
    entry.cover.radius = summary.number("radius");
    entry.cover.bound = summary.number("bound");
    entry.cover.worst = {summary.number("worst_x"), summary.number("worst_y")};
    if (summary.has("max_dist"))
        entry.maxDistance = summary.number("max_dist");
    for (; sites.sameRegion(summary); sites.advance()) {
        if (entry.cover.sites.empty())
            entry.firstSiteId = sites.integer("site_id");
        const QgsPointXY at = sites.geometry().asPoint();
        entry.cover.sites.push_back(
            {{at.x(), at.y()}, sites.integer("existing") != 0, -1, sites.number("reach")});
        entry.zoneAreas.push_back(sites.number("area"));
    }
    QVector<QgsGeometry> pieces;
    for (; zones.sameRegion(summary); zones.advance())
        pieces << zones.geometry();
    entry.shape = toWkb(polygonsOf(QgsGeometry::collectGeometry(pieces)));
}

} // namespace

Totals storedTotals(const ResultStore& store) {
    Totals totals;
    for (StoredRows summary(store.layer(LayerRole::Summary)); summary; summary.advance()) {
        if (summary.failed()) {
            if (++totals.failed == 1)
                totals.firstFailure =
                    ResultStore::tr("%1: %2").arg(summary.text("file"), summary.text("message"));
            continue;
        }
        totals.add(summary.integer("count"), summary.number("radius"), summary.number("bound"));
        if (store.hasService())
            totals.weights.add(summary.weights());
    }
    return totals;
}

QMap<QString, QStringList> filesToRetry(const ResultStore& store) {
    QMap<QString, QStringList> failures;
    QSet<QString> partlyCovered;
    for (StoredRows summary(store.layer(LayerRole::Summary)); summary; summary.advance()) {
        if (summary.failed())
            failures[summary.text("file")] << summary.text("message");
        else
            partlyCovered << summary.text("file");
    }
    for (const QString& file : std::as_const(partlyCovered)) {
        if (const QStringList messages = failures.value(file);
            std::none_of(messages.begin(), messages.end(), mayPass))
            failures.remove(file);
    }
    return failures;
}

void addStoredResults(Report& report, const ResultStore& store, const QSet<QString>& exceptFiles,
                      bool onGround, const RunLog& log) {
    ReportEntry blank;
    if (onGround)
        blank.crs = toCoreCrs(store.crs());
    StoredRows sites(store.layer(LayerRole::Sites));
    StoredRows zones(store.layer(LayerRole::Zones));
    for (StoredRows summary(store.layer(LayerRole::Summary)); summary; summary.advance()) {
        log.throwIfCancelled();
        ReportEntry entry = blank;
        entry.region = summary.text("region");
        entry.file = summary.text("file");
        entry.failed = summary.failed();
        entry.message = summary.text("message");

        if (!entry.failed)
            readCover(entry, summary, sites, zones);
        if (!exceptFiles.contains(entry.file))
            report.add(entry);
    }
}

} // namespace facilitycover::plugin
