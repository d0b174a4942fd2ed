#include "output/postgres.h"
#include "output/target.h"

#include <qgsprocessingcontext.h>
#include <qgstransaction.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerexporter.h>

#include <QUuid>

namespace facilitycover::plugin {
namespace {

/// Writes straight into the database, as late as it can, since nothing can be taken back.
class ServerTarget : public Target {
public:
    using Target::Target;

    QString write(const OutputLayer& layer) override {
        waiting_.push_back(layer);
        return sourceOf(layer.location);
    }

    void commit() override {
        for (const OutputLayer& layer : waiting_) {
            if (layer.remapping)
                append(layer, *open(layer.location, layer.location.uri));
            else
                create(layer, layer.location.uri);
        }
    }

protected:
    static QString sourceOf(const Location& location) {
        return QgsProcessingUtils::encodeProviderKeyAndUri(location.provider, location.uri);
    }

    /// With all of the table's rows, counted exactly.
    std::unique_ptr<QgsVectorLayer> open(const Location& location, const QString& source) const {
        QgsDataSourceUri uri(source);
        uri.setUseEstimatedMetadata(false);
        uri.setSql({});
        QgsVectorLayer::LayerOptions options(context_.transformContext(), false);
        options.skipCrsValidation = true;
        auto layer =
            std::make_unique<QgsVectorLayer>(uri.uri(false), uri.table(), location.provider, options);
        if (!layer->isValid())
            fail(location, Target::tr("The table does not exist or cannot be opened."));
        return layer;
    }

    void append(const OutputLayer& layer, QgsVectorLayer& table) const {
        QgsVectorDataProvider& data = *table.dataProvider();
        QgsFeatureList rows = remapped(layer, {data.fields(), data.wkbType(), data.crs()});
        const qint64 before = data.featureCount();
        if (!rows.isEmpty() && !data.addFeatures(rows, QgsFeatureSink::FastInsert))
            fail(layer.location, data.errors().join(' '));
        data.reloadData();
        requireRows(layer.location, data.featureCount() - before, rows.size());
    }

    void create(const OutputLayer& layer, const QString& uri) const {
        const Schema& schema = layer.schema;
        auto exporter = std::make_unique<QgsVectorLayerExporter>(uri, layer.location.provider, schema.fields,
                                                                 schema.geometryType, schema.crs, true);
        bool whole = exporter->errorCode() == Qgis::VectorExportResult::Success;
        for (auto row = layer.features.begin(); whole && row != layer.features.end(); ++row) {
            log_.throwIfCancelled();
            QgsFeature feature = *row;
            whole = exporter->addFeature(feature, QgsFeatureSink::FastInsert);
        }
        if (!whole || !exporter->flushBuffer())
            fail(layer.location, exporter->errorMessage());
        exporter.reset();
        QgsDataSourceUri counting(uri);
        counting.setGeometryColumn({});
        requireRows(layer.location, open(layer.location, counting.uri(false))->featureCount(),
                    layer.features.size());
    }

private:
    std::vector<OutputLayer> waiting_;
};

/// New tables are filled under other names. One transaction gives them their own, and adds to the others.
class PostgresTarget : public ServerTarget {
public:
    PostgresTarget(const Location& location, QgsProcessingContext& context, RunLog& log)
        : ServerTarget(context, log), location_(location), server_(location.uri),
          transaction_(
              QgsTransaction::create(QgsTransaction::connectionString(location.uri), location.provider)) {
        constexpr int patienceSeconds = 600;
        if (QString error; !transaction_ || !transaction_->begin(error, patienceSeconds))
            fail(location, error);
    }

    ~PostgresTarget() override {
        QString ignored;
        transaction_->rollback(ignored);
        try {
            for (const QString& draft : std::as_const(drafts_))
                server_.run("DROP TABLE IF EXISTS " + draft);
        } catch (const QgsException&) { // The failure that matters is on its way to the user.
        }
    }
    PostgresTarget(const PostgresTarget&) = delete;
    PostgresTarget& operator=(const PostgresTarget&) = delete;

    QString write(const OutputLayer& layer) override {
        const Location& location = layer.location;
        if (layer.remapping) {
            QgsVectorLayer& table = *tables_.emplace_back(open(location, location.uri));
            if (!transaction_->addLayer(&table))
                fail(location, Target::tr("The table cannot take part in a transaction."));
            append(layer, table);
            execute(location, "SET CONSTRAINTS ALL IMMEDIATE");
            return sourceOf(location);
        }
        const Postgres place(location.uri);
        QgsDataSourceUri draft = place.uri();
        draft.setTable("facilitycover_" + QUuid::createUuid().toString(QUuid::Id128).left(12));
        drafts_ << place.qualified(draft.table());
        create(layer, draft.uri(false));
        execute(location, "DROP TABLE IF EXISTS " + place.qualified(place.uri().table()));
        execute(location,
                "ALTER TABLE " + drafts_.last() + " RENAME TO " + Postgres::quoted(place.uri().table()));
        // The key's index and sequence get their usual names, where those are free.
        const QString key = draft.keyColumn().isEmpty() ? QStringLiteral("id") : draft.keyColumn();
        for (const QString& suffix : QStringList{"_pkey", '_' + key + "_seq"}) {
            execute(location, "SAVEPOINT naming");
            if (QString error;
                !transaction_->executeSql("ALTER TABLE " + place.qualified(draft.table() + suffix) +
                                              " RENAME TO " + Postgres::quoted(place.uri().table() + suffix),
                                          error))
                execute(location, "ROLLBACK TO naming");
        }
        return sourceOf(location);
    }

    void commit() override {
        if (QString error; !transaction_->commit(error))
            fail(location_, error);
        drafts_.clear();
    }

private:
    void execute(const Location& location, const QString& sql) {
        if (QString error; !transaction_->executeSql(sql, error))
            fail(location, error);
    }

    Location location_;
    Postgres server_;
    std::vector<std::unique_ptr<QgsVectorLayer>> tables_;
    std::unique_ptr<QgsTransaction> transaction_;
    QStringList drafts_;
};

} // namespace

std::unique_ptr<Target> serverTarget(const Location& location, QgsProcessingContext& context, RunLog& log) {
    if (location.provider == QLatin1String("postgres"))
        return std::make_unique<PostgresTarget>(location, context, log);
    return std::make_unique<ServerTarget>(context, log);
}

} // namespace facilitycover::plugin
