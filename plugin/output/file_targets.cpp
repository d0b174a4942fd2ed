#include "output/sqlite_transaction.h"
#include "output/staging.h"
#include "output/target.h"
#include "support/gdal_support.h"
#include "support/ogr_values.h"

#include <qgsdatasourceuri.h>
#include <qgsprocessingcontext.h>
#include <qgsvectorfilewriter.h>

#include <QFileInfo>

#include <cpl_string.h>

#include <numeric>

namespace facilitycover::plugin {
namespace {

QString sourceOf(const QString& path, const QString& layer) {
    return layer.isEmpty() ? path : path + QStringLiteral("|layername=") + layer;
}

/// The first one for no name.
OGRLayerH layerOf(GDALDatasetH dataset, const QString& name) {
    const QString wanted = name.isEmpty() ? layerNamesOf(dataset).value(0) : name;
    return dataset != nullptr ? GDALDatasetGetLayerByName(dataset, qUtf8Printable(wanted)) : nullptr;
}

/// By reading them, since a header may promise more.
qint64 rowsIn(OGRLayerH layer) {
    qint64 rows = 0;
    if (layer != nullptr)
        OGR_L_ResetReading(layer);
    while (layer != nullptr && OgrFeature(OGR_L_GetNextFeature(layer)))
        ++rows;
    return rows;
}

/// What the two kinds of file share.
class GdalTarget : public Target {
protected:
    using Target::Target;

    /// The system's word on a full disk or a size limit; empty when there is room.
    virtual QString lackOfRoom(qint64 growth) const = 0;

    void check(bool succeeded, const Location& location, const QString& message) const {
        if (succeeded && message.isEmpty())
            return;
        // A database that has failed to grow is cut back, and says no more than "disk I/O error".
        const QString lack = lackOfRoom(bytes_);
        fail(location,
             (lack.isEmpty() ? QString() : noRoom(lack) + ' ') + Target::tr("GDAL reports: %1").arg(message));
    }

    void requireRoom(const Location& location) const {
        if (const QString lack = lackOfRoom(0); !lack.isEmpty())
            fail(location, noRoom(lack));
    }

    void expect(const OutputLayer& layer) {
        constexpr qint64 rowBytes = 1000, vertexBytes = 32;
        for (const QgsFeature& feature : layer.features)
            bytes_ +=
                rowBytes +
                (feature.hasGeometry() ? vertexBytes * feature.geometry().constGet()->nCoordinates() : 0);
    }

    /// Returns the number of rows added.
    qint64 addRows(OGRLayerH target, const OutputLayer& layer, bool appending) const {
        const GdalErrors errors;
        Schema existing;
        OGRFeatureDefnH definition = OGR_L_GetLayerDefn(target);
        for (int k = 0; k < OGR_FD_GetFieldCount(definition); ++k) {
            OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, k);
            existing.fields.append(
                compat::field(QString::fromUtf8(OGR_Fld_GetNameRef(field)), typeOfOgrField(field)));
        }
        std::vector<int> columns(static_cast<std::size_t>(existing.fields.count()));
        std::iota(columns.begin(), columns.end(), 0);
        const bool hasKey =
            appending && existing.fields.append(compat::field(QString::fromUtf8(OGR_L_GetFIDColumn(target)),
                                                              QMetaType::LongLong));
        existing.geometryType = QgsOgrUtils::ogrGeometryTypeToQgsWkbType(OGR_L_GetGeomType(target));
        existing.crs = QgsOgrUtils::OGRSpatialReferenceToCrs(OGR_L_GetSpatialRef(target));

        const QgsFeatureList rows = appending ? remapped(layer, existing) : layer.features;
        for (const QgsFeature& feature : rows) {
            log_.throwIfCancelled();
            const OgrFeature row = toOgrFeature(feature, target, columns);
            if (hasKey && !compat::isNull(feature.attributes().last()))
                OGR_F_SetFID(row.get(), feature.attributes().last().toLongLong());
            const bool added = OGR_L_CreateFeature(target, row.get()) == OGRERR_NONE;
            check(added, layer.location, errors.first());
        }
        return rows.size();
    }

private:
    static QString noRoom(const QString& lack) { return Target::tr("There is no room: %1.").arg(lack); }

    qint64 bytes_ = 200'000; ///< more than the layers take, with a format's own tables
};

class FileTarget : public GdalTarget {
public:
    FileTarget(const Location& location, QgsProcessingContext& context, const RunLog& log)
        : GdalTarget(context, log), staged_(location.path) {}

    QString write(const OutputLayer& layer) override {
        const Location& location = layer.location;
        if (!started_ && (layer.remapping || !location.layer.isEmpty()))
            staged_.copyEarlier();
        started_ = true;
        expect(layer);
        QString name = location.layer;
        const qint64 rows = layer.remapping ? append(layer) : create(layer, name);
        requireRoom(location);
        const QStringList readable{"gpkg",   "shp", "dbf", "geojson", "json", "geojsonl", "geojsons", "fgb",
                                   "sqlite", "gml", "kml", "csv",     "xlsx", "ods",      "tab",      "mif"};
        if (rows > 0 && readable.contains(QFileInfo(location.path).suffix(), Qt::CaseInsensitive))
            requireRows(location, rowsStored(name), rows);
        return sourceOf(location.path, name);
    }

    void commit() override { staged_.moveIntoPlace(); }
    bool canUndo() const override { return true; }
    void keep() override { staged_.keep(); }

private:
    QString lackOfRoom(qint64 growth) const override { return staged_.lackOfRoom(growth); }

    qint64 rowsStored(const QString& name) const {
        const GdalErrors errors;
        const qint64 rows = rowsIn(layerOf(openVector(staged_.draft()).get(), name));
        return errors.first().isEmpty() ? rows : 0;
    }

    /// Both return the number of rows that the layer must now have.
    qint64 append(const OutputLayer& layer) const {
        const GdalErrors errors;
        GdalDataset dataset = openVector(staged_.draft(), GDAL_OF_UPDATE);
        OGRLayerH target = layerOf(dataset.get(), layer.location.layer);
        check(target != nullptr, layer.location, errors.first());
        qint64 rows = rowsIn(target);
        rows += addRows(target, layer, true);
        dataset.reset();
        check(true, layer.location, errors.first());
        return rows;
    }

    qint64 create(const OutputLayer& layer, QString& name) const {
        const Location& location = layer.location;
        const bool loneTable = location.hasSuffix("dbf");
        QgsVectorFileWriter::SaveVectorOptions options;
        options.driverName = layer.driver;
        options.layerName = name;
        options.fileEncoding = layer.encoding;
        options.datasourceOptions = QgsVectorFileWriter::defaultDatasetOptions(options.driverName);
        options.layerOptions = layer.layerOptions.isEmpty()
                                   ? QgsVectorFileWriter::defaultLayerOptions(options.driverName)
                                   : layer.layerOptions;
        if (const QFileInfo draft(staged_.draft()); !name.isEmpty() && (draft.size() > 0 || draft.isDir()))
            options.actionOnExistingFile = QgsVectorFileWriter::CreateOrOverwriteLayer;
        QString givenName;
        std::unique_ptr<QgsVectorFileWriter> writer(QgsVectorFileWriter::create(
            loneTable ? staged_.draft().chopped(3) + QStringLiteral("shp") : staged_.draft(),
            layer.schema.fields, layer.schema.geometryType, layer.schema.crs, context_.transformContext(),
            options, {}, nullptr, &givenName));
        if (writer->hasError() != QgsVectorFileWriter::NoError)
            check(false, location, writer->errorMessage());
        name = name.isEmpty() ? name : givenName;

        const GdalErrors errors;
        for (QgsFeature feature : layer.features) {
            log_.throwIfCancelled();
            if (!writer->addFeature(feature, QgsFeatureSink::FastInsert))
                check(false, location, errors.first().isEmpty() ? writer->lastError() : errors.first());
        }
        writer.reset();
        check(true, location, errors.first());
        return layer.features.size();
    }

    StagedFile staged_;
    bool started_ = false;
};

class SqliteTarget : public GdalTarget {
public:
    SqliteTarget(const Location& location, QgsProcessingContext& context, const RunLog& log)
        : GdalTarget(context, log), location_(location) {
        // Where the file cannot be written to its end, not even a rollback would succeed.
        requireRoom(location);
        const GdalErrors errors;
        dataset_ = openVector(location.path, GDAL_OF_UPDATE);
        check(dataset_ != nullptr, location, dataset_ ? QString() : errors.first());
        // With a small cache, a lack of room shows while the other outputs can still be taken back.
        queryPairs(dataset_.get(), "PRAGMA cache_size = 16");
        const GdalErrors starting;
        const bool started = transaction_.emplace(dataset_.get()).isOpen();
        check(started, location, starting.first());
    }

    ~SqliteTarget() override {
        const GdalErrors errors;
        transaction_.reset();
        dataset_.reset();
    }
    SqliteTarget(const SqliteTarget&) = delete;
    SqliteTarget& operator=(const SqliteTarget&) = delete;

    QString write(const OutputLayer& layer) override {
        const Location& location = layer.location;
        expect(layer);
        OGRLayerH target = layer.remapping ? find(location.layer) : replace(layer);
        const GdalErrors errors;
        check(target != nullptr, location,
              target != nullptr ? QString() : Target::tr("no layer %1").arg(location.layer));
        const qint64 before = rowsIn(target);
        const qint64 added = addRows(target, layer, layer.remapping.has_value());
        const bool synced = OGR_L_SyncToDisk(target) == OGRERR_NONE;
        const qint64 after = rowsIn(target);
        check(synced, location, errors.first());
        requireRows(location, after - before, added);
        return sourceOf(location.path, QString::fromUtf8(OGR_L_GetName(target)));
    }

    void commit() override {
        const GdalErrors errors;
        const bool committed = transaction_ && transaction_->commit();
        check(committed, location_, committed ? QString() : errors.first());
        transaction_.reset();
        dataset_.reset();
    }

private:
    QString lackOfRoom(qint64 growth) const final {
        const QFileInfo file(location_.path);
        return file.isFile() ? plugin::lackOfRoom(file.path(), file.size() + growth) : QString();
    }

    OGRLayerH find(const QString& name) const {
        const GdalErrors errors;
        return layerOf(dataset_.get(), name);
    }

    OGRLayerH replace(const OutputLayer& layer) {
        const Location& location = layer.location;
        // GDAL overwrites only a table that it has seen, and crashes on one that it has not. It may
        // also change the name that it is given.
        for (const QString& name : layerNamesOf(dataset_.get()))
            find(name);
        CPLStringList options;
        options.SetNameValue("OVERWRITE", "YES");
        if (!location.provider.isEmpty()) {
            // As QGIS's SpatiaLite provider names things.
            const QgsDataSourceUri uri(location.uri);
            options.SetNameValue("LAUNDER", "NO");
            options.SetNameValue("FID", uri.keyColumn().isEmpty() ? "pk" : qUtf8Printable(uri.keyColumn()));
            if (!uri.geometryColumn().isEmpty())
                options.SetNameValue("GEOMETRY_NAME", qUtf8Printable(uri.geometryColumn()));
        }
        const GdalErrors errors;
        OGRLayerH created = createOgrLayer(dataset_.get(), location.layer, layer.schema.fields,
                                           layer.schema.geometryType, layer.schema.crs, options.List());
        check(created != nullptr, location, errors.first());
        return created;
    }

    Location location_;
    GdalDataset dataset_;
    std::optional<SqliteTransaction> transaction_;
};

} // namespace

std::unique_ptr<Target> fileTarget(const Location& location, QgsProcessingContext& context,
                                   const RunLog& log) {
    return std::make_unique<FileTarget>(location, context, log);
}

std::unique_ptr<Target> sqliteTarget(const Location& location, QgsProcessingContext& context,
                                     const RunLog& log) {
    return std::make_unique<SqliteTarget>(location, context, log);
}

} // namespace facilitycover::plugin
