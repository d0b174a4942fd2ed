#include "output/formats.h"
#include "output/staging.h"
#include "output/target.h"
#include "support/ogr_values.h"

#include <qgsdatasourceuri.h>

#include <QFileInfo>

#include <numeric>
#include <utility>

namespace facilitycover::plugin {
namespace {

QString sourceOfLayer(const QString& path, const QString& layer) {
    return layer.isEmpty() ? path : path + QStringLiteral("|layername=") + layer;
}

/// What the two kinds of file share.
class GdalTarget : public Target {
protected:
    GdalTarget(Location location, QgsProcessingContext& context, RunLog& log)
        : Target(context, log), location_(std::move(location)) {}

    /// Failures are in the name of the output that is being written.
    DatasetWriter::Explain explain() const {
        return [this](const QString& cause) { return failureText(location_, cause); };
    }

    struct Written {
        OGRLayerH layer;
        qint64 earlierRows;
        qint64 addedRows;
    };

    Written create(DatasetWriter& writer, const QString& name, const OutputLayer& layer,
                   const QStringList& options) const {
        const DatasetWriter::Sheet sheet = writer.createLayer(name, layer.schema, options);
        writer.fill(sheet, layer.features, [this](double share) { log_.showWriting(share); });
        return {sheet.layer, 0, layer.features.size()};
    }

    Written append(DatasetWriter& writer, const OutputLayer& layer) const {
        const GdalErrors errors;
        DatasetWriter::Sheet sheet{writer.find(layer.location.layer), {}, true};
        if (sheet.layer == nullptr)
            fail(layer.location, Target::tr("It has no layer %1.").arg(layer.location.layer));
        Schema existing;
        OGRFeatureDefnH definition = OGR_L_GetLayerDefn(sheet.layer);
        for (int k = 0; k < OGR_FD_GetFieldCount(definition); ++k) {
            OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, k);
            existing.fields.append(
                compat::field(QString::fromUtf8(OGR_Fld_GetNameRef(field)), typeOfOgrField(field)));
        }
        sheet.columns.resize(static_cast<std::size_t>(existing.fields.count()));
        std::iota(sheet.columns.begin(), sheet.columns.end(), 0);
        const bool hasKey = existing.fields.append(
            compat::field(QString::fromUtf8(OGR_L_GetFIDColumn(sheet.layer)), QMetaType::LongLong));
        existing.geometryType = QgsOgrUtils::ogrGeometryTypeToQgsWkbType(OGR_L_GetGeomType(sheet.layer));
        existing.crs = QgsOgrUtils::OGRSpatialReferenceToCrs(OGR_L_GetSpatialRef(sheet.layer));

        const qint64 before = countRows(writer, sheet.layer);
        const QgsFeatureList rows = remapped(layer, existing);
        double done = 0;
        for (const QgsFeature& row : rows) {
            log_.showWriting(++done / static_cast<double>(rows.size()));
            const QVariant key = hasKey ? row.attributes().last() : QVariant();
            writer.addRow(sheet, row, compat::isNull(key) ? OGRNullFID : key.toLongLong());
        }
        return {sheet.layer, before, rows.size()};
    }

    virtual qint64 countRows(DatasetWriter& /*writer*/, OGRLayerH layer) const { return rowsIn(layer, log_); }

    Location location_;
};

class FileTarget : public GdalTarget {
public:
    FileTarget(const Location& location, QgsProcessingContext& context, RunLog& log)
        : GdalTarget(location, context, log), staged_(location.path) {}

    QString write(const OutputLayer& layer) override {
        location_ = layer.location;
        if (!std::exchange(started_, true) && (layer.remapping || !location_.layer.isEmpty()))
            staged_.copyEarlier();
        const QFileInfo draft(staged_.draft());
        // GDAL makes a lone table under the name of its shapefile.
        const bool isLoneTable = location_.hasSuffix("dbf") && !layer.remapping;
        DatasetWriter writer(
            isLoneTable ? staged_.draft().chopped(3) + QStringLiteral("shp") : staged_.draft(), explain());
        if (layer.remapping || (!location_.layer.isEmpty() && (draft.size() > 0 || draft.isDir())))
            writer.open();
        else
            writer.create(layer.driver, layer.datasetOptions);
        if (!layer.remapping && QStringList{"ESRI Shapefile", "CSV", "MapInfo File"}.contains(layer.driver))
            writer.setEncoding(layer.encoding);
        writer.heed(&log_);
        writer.begin();
        const Written written =
            layer.remapping ? append(writer, layer)
                            : create(writer, location_.layer.isEmpty() ? draft.baseName() : location_.layer,
                                     layer, layer.layerOptions);
        const QString name =
            location_.layer.isEmpty() ? QString() : QString::fromUtf8(OGR_L_GetName(written.layer));
        writer.commit();
        writer.close();
        writer.requireRoom();
        readBack(layer, name, written);
        return sourceOfLayer(location_.path, name);
    }

    void commit() override { staged_.moveIntoPlace(); }
    bool canUndo() const override { return true; }
    void keep() override { staged_.keep(); }

private:
    void readBack(const OutputLayer& layer, const QString& name, const Written& written) const {
        const GdalErrors errors;
        const GdalDataset dataset = openVector(staged_.draft());
        OGRLayerH stored = layerOfDataset(dataset.get(), name);
        if (written.addedRows > 0 && isProvenFormat(layer.driver)) {
            const qint64 found = rowsIn(stored, log_);
            if (!errors.first().isEmpty())
                fail(location_, Target::tr("It cannot be read back. GDAL reports: %1").arg(errors.first()));
            requireRows(location_, found - written.earlierRows, written.addedRows);
        }
        for (const QString& loss :
             stored != nullptr && !layer.remapping ? lossesIn(stored, layer) : QStringList())
            log_.warn(loss);
    }

    StagedFile staged_;
    bool started_ = false;
};

class SqliteTarget : public GdalTarget {
public:
    SqliteTarget(const Location& location, QgsProcessingContext& context, RunLog& log)
        : GdalTarget(location, context, log), writer_(location.path, explain()) {
        // Where the file cannot be written to its end, not even a rollback would succeed.
        if (QFileInfo(location.path).isFile())
            writer_.requireRoom();
        writer_.open();
        // With a small cache, a lack of room shows while the other outputs can still be taken back.
        queryPairs(writer_.dataset(), "PRAGMA cache_size = 16");
        writer_.heed(&log_);
        writer_.begin();
    }

    QString write(const OutputLayer& layer) override {
        location_ = layer.location;
        const Written written =
            layer.remapping ? append(writer_, layer) : create(writer_, location_.layer, layer, options());
        const GdalErrors errors;
        const bool synced = OGR_L_SyncToDisk(written.layer) == OGRERR_NONE;
        const qint64 stored = countRows(writer_, written.layer);
        writer_.check(synced, errors);
        if (stored - written.earlierRows < written.addedRows)
            writer_.requireRoom(true);
        requireRows(location_, stored - written.earlierRows, written.addedRows);
        return sourceOfLayer(location_.path, QString::fromUtf8(OGR_L_GetName(written.layer)));
    }

    void commit() override {
        writer_.heed(nullptr); // other outputs may be in place already
        writer_.commit();
    }

private:
    /// As QGIS's SpatiaLite provider names things.
    QStringList options() const {
        if (location_.provider.isEmpty())
            return {};
        const QgsDataSourceUri uri(location_.uri);
        QStringList list{"LAUNDER=NO",
                         "FID=" + (uri.keyColumn().isEmpty() ? QStringLiteral("pk") : uri.keyColumn())};
        if (!uri.geometryColumn().isEmpty())
            list << "GEOMETRY_NAME=" + uri.geometryColumn();
        return list;
    }

    qint64 countRows(DatasetWriter& writer, OGRLayerH layer) const override {
        const QByteArray sql =
            "SELECT 'rows', count(*) FROM \"" + QByteArray(OGR_L_GetName(layer)).replace('"', "\"\"") + '"';
        return queryPairs(writer.dataset(), sql.constData())
            .value_or(QMap<QString, QString>())
            .value("rows")
            .toLongLong();
    }

    DatasetWriter writer_;
};

} // namespace

std::unique_ptr<Target> fileTarget(const Location& location, QgsProcessingContext& context, RunLog& log) {
    return std::make_unique<FileTarget>(location, context, log);
}

std::unique_ptr<Target> sqliteTarget(const Location& location, QgsProcessingContext& context, RunLog& log) {
    return std::make_unique<SqliteTarget>(location, context, log);
}

} // namespace facilitycover::plugin
