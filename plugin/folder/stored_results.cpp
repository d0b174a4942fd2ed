#include "folder/stored_results.h"

#include "support/crs_choice.h"
#include "support/failure.h"
#include "support/shapes.h"

#include <algorithm>
#include <array>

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

/// `names` are the fields that name new and existing sites.
void readCover(ReportEntry& entry, const StoredRows& summary, StoredRows& sites, StoredRows& zones,
               const std::array<QByteArray, 2>& names) {
    entry.cover.radius = summary.number("radius");
    if (summary.has("target_pct")) {
        entry.cover.goal = Goal::Share;
        entry.targetShare = summary.number("target_pct") / 100;
        entry.cover.goalBound = summary.numberIfSet("bound");
    } else {
        entry.cover.bound = summary.number("bound");
    }
    entry.cover.worst = {summary.number("worst_x"), summary.number("worst_y")};
    if (summary.has("max_dist"))
        entry.maxDistance = summary.number("max_dist");
    for (; sites.sameRegion(summary); sites.advance()) {
        const QByteArray& name = names[sites.integer("existing") != 0 ? 1 : 0];
        entry.names << (sites.has(name.constData()) ? sites.text(name.constData()) : QString());
        const QgsPointXY at = sites.geometry().asPoint();
        entry.cover.sites.push_back(
            {{at.x(), at.y()}, sites.integer("existing") != 0, -1, sites.number("reach")});
        entry.zoneAreas.push_back(sites.number("area"));
        if (entry.service)
            entry.loads.push_back(sites.number("load"));
    }
    QVector<QgsGeometry> pieces;
    for (; zones.sameRegion(summary); zones.advance())
        pieces << zones.geometry();
    entry.shape = toWkb(polygonsOf(QgsGeometry::collectGeometry(pieces)));
}

/// Reads a store's roads and demand back, one region after another.
class StoredService {
public:
    explicit StoredService(const ResultStore& store) : hasDemand_(store.hasDemand()) {
        if (OGRLayerH layer = store.layer(LayerRole::Served))
            served_.emplace(layer);
        if (OGRLayerH layer = store.layer(LayerRole::Assigned))
            assigned_.emplace(layer);
    }

    ServiceFigures figuresOf(const StoredRows& summary) const {
        const Weights weights = summary.weights();
        return {served_.has_value(), hasDemand_,        summary.text("unit") == unitName(Unit::Minutes),
                weights.all,         weights.unreached, weights.served,
                weights.mean};
    }

    ServiceSketch sketchOf(const ReportEntry& entry, const StoredRows& summary) {
        const auto sites = static_cast<int>(entry.cover.sites.size());
        const auto siteOf = [&](const StoredRows& row) {
            const int site = row.integer("site_no") - 1;
            return site >= 0 && site < sites ? site : -1;
        };
        Service service;
        service.loads.resize(entry.cover.sites.size());
        for (; served_ && served_->sameRegion(summary); served_->advance()) {
            for (Polyline& line : linesOf(served_->geometry()))
                service.roads.push_back({std::move(line), siteOf(*served_)});
        }
        std::vector<DemandPoint> demand;
        for (; assigned_ && assigned_->sameRegion(summary); assigned_->advance()) {
            const QgsPointXY at = assigned_->geometry().asPoint();
            service.trips.push_back(
                {static_cast<int>(demand.size()), siteOf(*assigned_), assigned_->number("cost")});
            demand.push_back({{at.x(), at.y()}});
        }
        return sketchService(service, assigned_ ? &demand : nullptr, entry.maxDistance, entry.crs);
    }

private:
    bool hasDemand_;
    std::optional<StoredRows> served_;
    std::optional<StoredRows> assigned_;
};

} // namespace

Totals storedTotals(const ResultStore& store) {
    Totals totals;
    const bool hasService = store.hasService();
    for (StoredRows summary(store.layer(LayerRole::Summary)); summary; summary.advance()) {
        if (hasService)
            totals.weights.add(summary.weights());
        if (summary.failed()) {
            totals.lostWeight += hasService ? summary.weights().all : 0;
            if (++totals.failed == 1)
                totals.firstFailure =
                    ResultStore::tr("%1: %2").arg(summary.text("file"), summary.text("message"));
            continue;
        }
        totals.add(summary.integer("count"), summary.number("radius"), summary.number("bound"));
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
    const std::array names{store.nameField(false).toUtf8(), store.nameField(true).toUtf8()};
    StoredService service(store);
    const bool hasService = store.hasService();
    for (StoredRows summary(store.layer(LayerRole::Summary)); summary; summary.advance()) {
        log.throwIfCancelled();
        ReportEntry entry = blank;
        entry.region = summary.text("region");
        entry.file = summary.text("file");
        entry.failed = summary.failed();
        entry.message = summary.text("message");

        if (entry.failed && hasService)
            entry.lostWeight = summary.weights().all;
        if (!entry.failed && hasService)
            entry.service = service.figuresOf(summary);
        if (!entry.failed)
            readCover(entry, summary, sites, zones, names);
        if (entry.service)
            entry.serviceSketch = service.sketchOf(entry, summary);
        if (!exceptFiles.contains(entry.file))
            report.add(entry);
    }
}

} // namespace facilitycover::plugin
